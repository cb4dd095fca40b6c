// Command goplex-lsp starts the program that the file "target" beside it names.
package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
)

func main() {
	err := start()
	var exit *exec.ExitError
	if errors.As(err, &exit) {
		os.Exit(exit.ExitCode())
	}
	if err != nil {
		println("goplex-lsp: " + err.Error() + `; run "goplex setup vscode" again`)
		os.Exit(1)
	}
}

func start() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	target, err := os.ReadFile(filepath.Join(filepath.Dir(self), "target"))
	if err != nil {
		return err
	}
	command := exec.Command(string(target), os.Args[1:]...)
	if runtime.GOOS != "windows" {
		return syscall.Exec(command.Path, command.Args, os.Environ())
	}
	command.Stdin, command.Stdout, command.Stderr = os.Stdin, os.Stdout, os.Stderr
	return command.Run()
}
