package verify

import (
	"context"
	"iter"
	"math/big"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/reference"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// series is the numbered cases of one operation.
type series struct {
	op        format.Op
	size      *big.Int
	caseAt    func(index uint64) format.Case
	isRandom  bool
	inColumns bool
	blockSize uint64
	// start and count are the shard's share.
	start, count uint64

	format  format.Format
	exact   func(format.Case) format.Outcome
	fast    reference.Fast
	hasFast bool
}

func newSeries(spec control.Spec, m model, op format.Op) *series {
	s := &series{op: op, blockSize: batchSize, format: spec.Format(), exact: m.expect}
	if m.fast != nil {
		s.fast, s.hasFast = m.fast(op)
	}
	return s
}

func randomSeries(spec control.Spec, m model, ops []format.Op, cases, seed uint64) (all []*series) {
	for i, op := range ops {
		share := cases / uint64(len(ops)-i)
		cases -= share
		s := newSeries(spec, m, op)
		s.size, s.caseAt, s.isRandom = new(big.Int).SetUint64(share), m.generator(op, spec.Traps(), seed), true
		all = append(all, s)
	}
	return all
}

// exhaustiveSeries has a series for each mode. With traps=on it has two: no enables, and all.
func exhaustiveSeries(spec control.Spec, m model, ops []format.Op) (all []*series) {
	enables := []format.Flags{0}
	if spec.Traps() {
		enables = append(enables, allFlags)
	}
	for _, op := range ops {
		arity, width := op.Arity(), op.Operand(spec.Format()).Width()
		for _, mode := range m.modes {
			for _, traps := range enables {
				s := newSeries(spec, m, op)
				s.size = new(big.Int).Lsh(big.NewInt(1), uint(arity*width))
				if s.inColumns = s.hasFast && arity*width >= minColumnsLog2; s.inColumns {
					s.blockSize = 1 << min(max(arity*width-6, minColumnsLog2), maxBlockLog2)
				}
				s.caseAt = func(index uint64) format.Case {
					c := format.Case{Op: op, Mode: mode, Traps: traps}
					for i := range arity {
						c.Operands[i][0] = index >> (width * (arity - 1 - i)) & (1<<width - 1)
					}
					return c
				}
				all = append(all, s)
			}
		}
	}
	return all
}

// run is a block of neighbouring cases of a series.
type run struct {
	*series
	first, length uint64
}

// batches yields the run's cases with their outcomes, in a buffer that it reuses.
func (r run) batches(buffer *[]vectors.Vector) iter.Seq[[]vectors.Vector] {
	return func(yield func([]vectors.Vector) bool) {
		fast := r.fast
		for at := uint64(0); at < r.length; at += batchSize {
			*buffer = resized(*buffer, int(min(batchSize, r.length-at)))
			for i := range *buffer {
				v := &(*buffer)[i]
				if v.Format, v.Case = r.format, r.caseAt(r.first+at+uint64(i)); r.hasFast {
					v.Want = fast.Expect(&v.Case)
				} else {
					v.Want = r.exact(v.Case)
				}
			}
			if !yield(*buffer) {
				return
			}
		}
	}
}

func (r run) vectors() iter.Seq[[]vectors.Vector] { return r.batches(new([]vectors.Vector)) }

func (r run) check(ctx context.Context, b *bench) (report Report, err error) {
	if r.inColumns {
		return r.checkColumns(ctx, b)
	}
	for batch := range r.batches(&b.vectors) {
		if err = b.check(ctx, "", batch, &report); err != nil {
			break
		}
	}
	return report, err
}
