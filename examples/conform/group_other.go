//go:build !unix

package main

import "os/exec"

// killAsGroup does nothing where there are no process groups, so only cmd itself
// is killed.
func killAsGroup(*exec.Cmd) {}
