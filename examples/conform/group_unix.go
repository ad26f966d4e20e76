//go:build unix

package main

import (
	"os/exec"
	"syscall"
)

// killAsGroup makes killing cmd reach its children too: the engine may be run by
// a script, or by "go run".
func killAsGroup(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
