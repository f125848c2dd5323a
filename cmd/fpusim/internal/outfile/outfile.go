// Package outfile writes files whole or not at all.
package outfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write calls write with a temporary file, and only if all goes well puts that
// file in the place of path. It refuses a path that is one of the inputs.
func Write(path string, write func(io.Writer) error, inputs ...string) error {
	existing, err := os.Stat(path)
	if err != nil {
		return replace(path, nil, write)
	}
	for _, input := range inputs {
		if read, err := os.Stat(input); err == nil && os.SameFile(read, existing) {
			return fmt.Errorf("cannot write %s: it is the input %s; choose another name", path, input)
		}
	}
	if existing.Mode().IsRegular() {
		return replace(path, existing, write)
	}
	// A device or a pipe holds nothing to lose, and must not be renamed over.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return cannotWrite(path, err)
	}
	return fill(path, file, write)
}

func replace(path string, existing fs.FileInfo, write func(io.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	temporary := filepath.Join(filepath.Dir(target), ".fpusim-"+rand.Text())
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer func() { _ = os.Remove(temporary) }() // gone already if the rename worked
	if existing != nil {
		_ = file.Chmod(existing.Mode().Perm()) // some file systems have no modes
	}
	if err := fill(path, file, write); err != nil {
		return err
	}
	return cannotWrite(path, os.Rename(temporary, target))
}

func fill(path string, file *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriter(file)
	err := write(buffered)
	// The writer's own failure comes first, since it names the right file.
	if failure := errors.Join(buffered.Flush(), file.Close()); failure != nil {
		return cannotWrite(path, failure)
	}
	return err
}

// cannotWrite keeps the temporary file's name out of the message.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
