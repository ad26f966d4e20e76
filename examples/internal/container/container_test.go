package container

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestATableIsNotTakenForAContainer(t *testing.T) {
	for _, text := range []string{"", "DBN,25,C", "DBN\t25\tC", "DBN\n", "PAR1,25,C", "PAR1170707C00025000", "BZh,1", "PK,25"} {
		assert.Equal(t, Plain, Of([]byte(text)), text)
	}
	for start, kind := range map[string]Kind{
		"DBN\x03": DBN, "PAR1\x15\x04": Parquet, "\x28\xb5\x2f\xfd": Zstd, "\x50\x2a\x4d\x18": Zstd, "BZh91AY&SY": Bzip2,
	} {
		assert.Equal(t, kind, Of([]byte(start)))
	}
}

func TestTheRemedyCanBePasted(t *testing.T) {
	assert.EqualError(t, Parquet.Refuse("june/a.parquet"),
		"a Parquet file: convert it to CSV with: go run ./examples/convert -out converted.csv june/a.parquet")
	assert.ErrorContains(t, Zstd.Refuse("it's $1.zst"), `converted.csv 'it'\''s $1.zst'`)
}
