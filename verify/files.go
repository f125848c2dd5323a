package verify

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/source"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

const stdinPath = "-"

// files is the suite of a plan that names files. A shard takes every Nth vector.
type files struct {
	Plan
	spec  control.Spec
	model model
	note  func(string)
}

// newFiles looks for every file first, so that a mistyped name shows at once.
func newFiles(spec control.Spec, m model, plan Plan, note func(string)) (*files, error) {
	for i, path := range plan.Files {
		if path == stdinPath {
			if plan.Stdin == nil || slices.Contains(plan.Files[:i], stdinPath) {
				return nil, errors.New("standard input can be read only once")
			}
		} else if info, err := os.Stat(path); err != nil {
			return nil, cannotRead(path, err)
		} else if info.IsDir() {
			return nil, fmt.Errorf("%s is a folder; name the files in it, as in %s", path, filepath.Join(path, "*"))
		}
	}
	return &files{Plan: plan, spec: spec, model: m, note: note}, nil
}

func cannotRead(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

func (f *files) size() uint64 { return 0 }

func (f *files) fingerprint() (string, error) {
	hash := sha256.New()
	for _, path := range f.Files {
		if info, err := os.Stat(path); path == stdinPath || err == nil && !info.Mode().IsRegular() {
			return "", errors.New("a checkpoint needs vectors that can be read again, and a pipe's cannot; save them to a file first")
		}
		file, err := os.Open(path)
		if err != nil {
			return "", cannotRead(path, err)
		}
		size, err := io.Copy(hash, file)
		if err := errors.Join(err, file.Close()); err != nil {
			return "", cannotRead(path, err)
		}
		fmt.Fprintln(hash, size, filepath.Base(path))
	}
	return digestOf(hash), nil
}

func nameOf(path string) string {
	if path == stdinPath {
		return "standard input"
	}
	return path
}

func (f *files) read(path string) iter.Seq2[vectors.Vector, error] {
	about := vectors.File{
		Name: nameOf(path), Format: f.spec.Format(), Strict: f.Strict, NameWins: len(f.Files) > 1,
		Title: func(line source.Line) {
			f.note(fmt.Sprintf("%s:%d: taking %.60q for a title", nameOf(path), line.Number, line.Text))
		},
	}
	if len(f.Ops) == 1 {
		about.Op = &f.Ops[0]
	}
	if len(f.Modes) == 1 {
		about.Mode = &f.Modes[0]
	}
	if path == stdinPath {
		return vectors.Read(f.Stdin, about)
	}
	return func(yield func(vectors.Vector, error) bool) {
		file, err := os.Open(path)
		if err != nil {
			yield(vectors.Vector{}, cannotRead(path, err))
			return
		}
		defer func() { _ = file.Close() }() // it was only read
		vectors.Read(file, about)(yield)
	}
}

func (f *files) blocks(done uint64) iter.Seq2[block, error] {
	return func(yield func(block, error) bool) {
		turn := 0
		for _, path := range f.Files {
			p := &page{file: nameOf(path)}
			for v, err := range f.read(path) {
				if err != nil {
					yield(nil, err)
					return
				}
				switch turn = turn%f.Shard.Count + 1; {
				case turn != f.Shard.Index:
				case done > 0:
					done--
				default:
					f.admit(p, v)
				}
				if p.size() == batchSize {
					if !yield(p, nil) {
						return
					}
					p = &page{file: p.file, cases: make([]vectors.Vector, 0, len(p.cases))}
				}
			}
			if p.size() > 0 && !yield(p, nil) {
				return
			}
		}
	}
}

func (f *files) admit(p *page, v vectors.Vector) {
	if reason := f.reasonToSkip(&v); reason != "" {
		p.skipped.skip(reason, 1)
		return
	}
	if !f.spec.Traps() {
		v.Case.Traps = 0
	}
	p.cases = append(p.cases, v)
}

func (f *files) reasonToSkip(v *vectors.Vector) string {
	switch c := v.Case; {
	case v.Format != nil && v.Format != f.spec.Format():
		return "the vectors are for " + v.Format.Name()
	case v.Skip != "":
		return v.Skip
	case len(f.Ops) > 0 && !slices.Contains(f.Ops, c.Op):
		return "--op names another operation"
	case len(f.Modes) > 0 && !slices.Contains(f.Modes, c.Mode):
		return "--round names another mode"
	case !f.spec.Has(c.Op):
		return "the unit has no " + c.Op.String()
	case c.Traps&v.Want.Flags != 0 && !f.spec.Traps():
		return "a trap fires, which needs traps=on"
	case v.TinyBefore && v.Want.Flags&format.Underflow != 0 && f.spec.Tininess() == format.AfterRounding &&
		f.model.expect(c).Flags&format.Underflow == 0 && f.isTinyBefore(c):
		return "the result is tiny only before rounding, which needs tininess=before"
	}
	return ""
}

func (f *files) isTinyBefore(c format.Case) bool {
	before, err := f.spec.With("tininess=before")
	if err != nil {
		return false
	}
	outcome, err := Expect(before, c)
	return err == nil && outcome.Flags&format.Underflow != 0
}

// page is a block of vectors from one file.
type page struct {
	file    string
	cases   []vectors.Vector
	skipped Report
}

func (p *page) size() int { return len(p.cases) + int(p.skipped.Skipped) }

func (p *page) vectors() iter.Seq[[]vectors.Vector] {
	return slices.Values([][]vectors.Vector{p.cases})
}

func (p *page) check(ctx context.Context, b *bench) (Report, error) {
	report := p.skipped
	err := b.check(ctx, p.file, p.cases, &report)
	return report, err
}
