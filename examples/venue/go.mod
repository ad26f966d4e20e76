module github.com/curbmatch/curb/examples/venue

go 1.26

require github.com/curbmatch/curb v0.0.0

replace github.com/curbmatch/curb => ../..
