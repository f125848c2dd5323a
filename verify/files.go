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
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/source"
	"github.com/fpusim/fpusim/verify/internal/reference"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

const stdinPath = "-"

// files is the suite of a plan that names files. A shard takes every Nth vector.
type files struct {
	Plan
	device        *device.Device
	model         *Reference
	otherTininess *Reference
	otherRule     string
	layout        vectors.Layout
	note          func(string)
	// several says that the user named more than one file, so that a file's name goes before the options.
	several bool
}

// findFiles looks for every file first, so that a mistyped name shows at once.
func findFiles(plan Plan) error {
	for i, path := range plan.Files {
		if path == stdinPath {
			if plan.Stdin == nil || slices.Contains(plan.Files[:i], stdinPath) {
				return errors.New("standard input can be read only once")
			}
		} else if info, err := os.Stat(path); err != nil {
			return cannotRead(path, err)
		} else if info.IsDir() {
			return fmt.Errorf("%s is a folder; name the files in it, as in %s", path, filepath.Join(path, "*"))
		}
	}
	return nil
}

func newFiles(model *Reference, plan Plan, note func(string), several bool) (*files, error) {
	if err := findFiles(plan); err != nil {
		return nil, err
	}
	f := &files{Plan: plan, device: model.device, model: model, note: note, several: several}
	f.otherTininess, f.otherRule = model.withOtherTininess()
	var err error
	if plan.Columns != "" {
		f.layout, err = vectors.ParseLayout(plan.Columns)
	}
	return f, err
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

// reading is one pass over a file. Only the goroutine that reads may touch its notes and convention.
type reading struct {
	*files
	name       string
	notes      []string // that no page has taken yet
	convention convention
}

func (r *reading) remark(text string) { r.notes = append(r.notes, r.name+": "+text) }

// about returns what a plan says of one of its files.
func (p Plan) about(path string, several bool) vectors.File {
	about := vectors.File{Name: nameOf(path), Strict: p.Strict, NameWins: several}
	if len(p.Ops) == 1 {
		about.Op = &p.Ops[0]
	}
	if len(p.Modes) == 1 {
		about.Mode = &p.Modes[0]
	}
	return about
}

func (f *files) read(path string, remark func(string)) iter.Seq2[vectors.Vector, error] {
	about := f.about(path, f.several)
	about.Format, about.Dot, about.Columns, about.Note = f.device.Format, f.device.Dot, f.layout, remark
	about.Title = func(line source.Line) {
		f.note(fmt.Sprintf("%s:%d: taking %.60q for a title", nameOf(path), line.Number, line.Text))
	}
	about.Signatures = map[format.Op]*format.Signature{}
	for _, operation := range f.device.Operations {
		if usual := (vectors.Vector{Format: f.device.Format, Case: format.Case{Op: operation.Op}}); !usual.IsFor(operation.Signature) {
			about.Signatures[operation.Op] = &operation.Signature
		}
	}
	if path == stdinPath {
		return vectors.Read(f.Stdin, about)
	}
	return readFile(path, about)
}

func readFile(path string, about vectors.File) iter.Seq2[vectors.Vector, error] {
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

// inOwnTerms renames a conversion that the device has from the other side: binary64's to_f32 is binary32's from_f64.
func (f *files) inOwnTerms(all iter.Seq2[vectors.Vector, error]) iter.Seq2[vectors.Vector, error] {
	converts := func(op format.Op) bool {
		return strings.HasPrefix(op.String(), "to_f") || strings.HasPrefix(op.String(), "from_f")
	}
	return func(yield func(vectors.Vector, error) bool) {
		for v, err := range all {
			if err == nil && v.Skip == "" && v.Format != f.device.Format && converts(v.Case.Op) {
				for _, operation := range f.device.Operations {
					if converts(operation.Op) && v.IsFor(operation.Signature) {
						v.Format, v.Own, v.Case.Op = f.device.Format, &operation.Signature, operation.Op
					}
				}
			}
			if !yield(v, err) {
				return
			}
		}
	}
}

func (f *files) blocks(done uint64) iter.Seq2[block, error] {
	return func(yield func(block, error) bool) {
		turn := 0
		for _, path := range f.Files {
			r := &reading{files: f, name: nameOf(path)}
			p := &page{from: r}
			for v, err := range r.withConvention(f.inOwnTerms(f.read(path, r.remark))) {
				if err != nil {
					yield(nil, err)
					return
				}
				switch turn = turn%f.Shard.Count + 1; {
				case turn != f.Shard.Index:
				case done > 0:
					done--
				default:
					r.admit(p, v)
				}
				if p.size() == batchSize {
					if !yield(r.seal(p), nil) {
						return
					}
					p = &page{from: r, cases: make([]vectors.Vector, 0, len(p.cases))}
				}
			}
			if (p.size() > 0 || len(r.notes) > 0) && !yield(r.seal(p), nil) {
				return
			}
		}
	}
}

// seal gives a page what has been learnt of its file so far.
func (r *reading) seal(p *page) *page {
	p.unchecked.Notes, r.notes = r.notes, nil
	p.convention = r.convention
	return p
}

func (r *reading) admit(p *page, v vectors.Vector) {
	if reason := r.reasonToSkip(&v); reason != "" {
		p.unchecked.skip(reason, 1)
		return
	}
	if !r.device.Traps() {
		v.Case.Traps = 0
	}
	if r.leavesOut(&v, r.convention) {
		r.complete(&v, r.convention, r.model.outcome(v.Case))
	}
	p.cases = append(p.cases, v)
}

func (r *reading) reasonToSkip(v *vectors.Vector) string {
	switch f, c := r.files, v.Case; {
	case v.Format != nil && v.Format != f.device.Format:
		return "the vectors are for " + v.Format.Name()
	case v.Skip != "":
		return v.Skip
	case len(f.Ops) > 0 && !slices.Contains(f.Ops, c.Op):
		return "--op names another operation"
	case len(f.Modes) > 0 && !slices.Contains(f.Modes, c.Mode):
		return "--round names another mode"
	case c.Op == format.Dot && (!f.model.has(c.Op) || !v.IsFor(f.model.ops[c.Op].Signature)):
		return r.otherDot(v)
	case !f.model.has(c.Op):
		return "the unit has no " + c.Op.String()
	case !v.IsFor(f.model.ops[c.Op].Signature):
		return "the unit's " + c.Op.String() + " has other formats"
	case c.Mode == format.Odd && f.device.Origin == nil && !slices.Contains(f.model.modes, c.Mode):
		return "the unit has no rounding to odd, which needs rounding=odd"
	case !slices.Contains(f.model.modes, c.Mode):
		return "the unit has no rounding mode " + c.Mode.String()
	case c.Mode == format.Stochastic && !v.HasRandom:
		return "stochastic rounding needs a column of random bits"
	case c.Mode == format.Stochastic && uint64(c.Random)>>f.model.rules.RandomBits != 0:
		return fmt.Sprintf("the random bits do not fit in the unit's %d", f.model.rules.RandomBits)
	case c.Traps&v.Want.Flags != 0 && !f.device.Traps():
		return "a trap fires, which needs traps=on"
	case v.TinyBefore && v.Want.Flags&format.Underflow != 0 && f.device.Tininess == format.AfterRounding &&
		f.model.expect(c).Flags&format.Underflow == 0 && f.otherTininess.expect(c).Flags&format.Underflow != 0:
		return "the result is tiny only before rounding, which needs tininess=before"
	case v.Refitted && f.differsOnlyInExponent(v):
		return vectors.CannotHoldOperand
	}
	return ""
}

// differsOnlyInExponent reports whether the reference gives a line's decimal result, but with other trailing zeros.
func (f *files) differsOnlyInExponent(v *vectors.Vector) bool {
	exact := f.model.expect(v.Case)
	if v.Accepts(exact) || v.Case.Op.Result(v.Format) != v.Format {
		return false
	}
	eq, err := reference.New(format.Eq.Signature(v.Format), f.model.rules)
	return err == nil && exact.Flags == v.Want.Flags &&
		eq.Expect(format.Case{Op: format.Eq, Operands: [3]format.Word{exact.Result, v.Want.Result}}).Result.Bit(0)
}

// page is a block of vectors from one file.
type page struct {
	from       *reading
	convention convention
	cases      []vectors.Vector
	unchecked  Report // the skipped lines, and the notes
}

func (p *page) size() int { return len(p.cases) + int(p.unchecked.Skipped) }

func (p *page) vectors() iter.Seq[[]vectors.Vector] {
	return slices.Values([][]vectors.Vector{p.cases})
}

func (p *page) check(ctx context.Context, b *bench) (Report, error) {
	report := p.unchecked
	if len(p.cases) == 0 {
		return report, nil
	}
	err := b.check(ctx, p.from.name, uint64(p.cases[0].Line-1), p.cases, &report)
	if report.Mismatches > 0 && p.cases[0].ModeFrom == vectors.Assumed && p.from.device.Dot.Sum != format.SumAligned {
		report.note(fmt.Sprintf("%s: neither its name nor --round gives a rounding mode, so %v was assumed", p.from.name, p.cases[0].Case.Mode))
	}
	return report, err
}
