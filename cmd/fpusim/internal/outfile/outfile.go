// Package outfile writes files whole or not at all.
package outfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// unfinished maps each file that is being written to the temporary file that holds it so far.
var unfinished sync.Map

// Write calls write with a temporary file, and only if all goes well puts that
// file in the place of path. It refuses a path that is being written already,
// or is one of the inputs, among which - is standard input.
func Write(path string, write func(io.Writer) error, inputs ...string) error {
	existing, err := os.Stat(path)
	if err != nil {
		return replace(path, nil, write)
	}
	is := func(other fs.FileInfo, err error) bool { return err == nil && os.SameFile(other, existing) }
	for _, input := range inputs {
		if existing.Mode().IsRegular() && (is(os.Stat(input)) || input == "-" && is(os.Stdin.Stat())) {
			return fmt.Errorf("cannot write %s: it is the input %s; choose another name", path, input)
		}
	}
	// The shell may have opened these to append to.
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if is(stream.Stat()) {
			return fill(path, stream, write, func() error { return nil })
		}
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return cannotWrite(path, err)
	}
	if existing.Mode().IsRegular() {
		_ = file.Close() // it was opened only to learn that it is not read-only
		return replace(path, existing, write)
	}
	// A device or a pipe holds nothing to lose, and must not be renamed over.
	return fill(path, file, write, file.Close)
}

// Abandon removes the temporary files, for a program that must exit in the middle of writing.
func Abandon() {
	for _, temporary := range unfinished.Range {
		_ = os.Remove(temporary.(string)) // nothing more can be done
	}
}

func replace(path string, existing fs.FileInfo, write func(io.Writer) error) error {
	target := resolved(path)
	temporary := filepath.Join(filepath.Dir(target), ".fpusim-"+rand.Text())
	if _, taken := unfinished.LoadOrStore(target, temporary); taken {
		return fmt.Errorf("%s is named for two outputs; give each its own file", path)
	}
	defer unfinished.Delete(target)
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer func() { _ = os.Remove(temporary) }() // gone already if the rename worked
	if existing != nil {
		_ = file.Chmod(existing.Mode().Perm()) // some file systems have no modes
	}
	finish := func() error {
		_ = file.Sync() // so that a crash cannot leave the name on an empty file; not every file system can
		return file.Close()
	}
	if err := fill(path, file, write, finish); err != nil {
		return err
	}
	return cannotWrite(path, os.Rename(temporary, target))
}

// resolved follows links, as far as the path exists.
func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	} else if folder, name := filepath.Split(path); folder != "" && name != "" {
		if target, err := filepath.EvalSymlinks(folder); err == nil {
			path = filepath.Join(target, name)
		}
	}
	absolute, _ := filepath.Abs(path)
	return cmp.Or(absolute, path)
}

func fill(path string, file io.Writer, write func(io.Writer) error, finish func() error) error {
	buffered := bufio.NewWriter(file)
	err := write(buffered)
	// The writer's own failure comes first, since it names the right file.
	if failure := errors.Join(buffered.Flush(), finish()); failure != nil {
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
