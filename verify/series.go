package verify

import (
	"context"
	"errors"
	"iter"
	"math/big"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify/internal/reference"
	"github.com/fpusim/fpusim/verify/internal/soak"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// series is the numbered cases of one operation.
type series struct {
	op   format.Op
	size *big.Int
	// cases returns what gives the case of each number, for one goroutine.
	cases    func() func(index uint64) format.Case
	isRandom bool
	seed     uint64
	modes    []format.Rounding
	// A long series may be checked in columns, and an exhaustive one faster still in the lanes.
	inColumns, inLanes bool
	blockSize          uint64
	// start and count are the shard's share.
	start, count uint64

	format format.Format
	model  *reference.Model
}

func newSeries(m *Reference, op format.Op) *series {
	return &series{op: op, blockSize: batchSize, format: m.device.Format, model: m.ops[op]}
}

func (s *series) caseAt(index uint64) format.Case { return s.cases()(index) }

func randomSeries(m *Reference, ops []format.Op, cases, seed uint64) (all []*series) {
	for i, op := range ops {
		share := cases / uint64(len(ops)-i)
		cases -= share
		s := newSeries(m, op)
		s.size, s.isRandom = new(big.Int).SetUint64(share), true
		s.cases = func() func(uint64) format.Case { return m.generator(op, seed) }
		_, hasFast := s.model.Fast()
		s.inColumns, s.seed, s.modes = hasFast && m.traps == 0 && share >= minRandomColumns, seed, m.modes
		all = append(all, s)
	}
	return all
}

// exhaustiveSeries has a series for each mode. With traps=on it has two: no enables, and all.
// The random port is no operand: in stochastic rounding each case draws one value for it from the seed.
func exhaustiveSeries(m *Reference, circuits *soak.Circuits, ops []format.Op, seed uint64) (all []*series) {
	for _, op := range ops {
		fields, width := operandFields(m.ops[op].Signature)
		_, hasFast := m.ops[op].Fast()
		for _, mode := range m.modes {
			for _, traps := range slices.Compact([]format.Flags{0, m.traps}) {
				s := newSeries(m, op)
				s.size = new(big.Int).Lsh(big.NewInt(1), uint(width))
				s.inColumns, s.inLanes = hasFast && width >= minColumnsLog2, circuits.Has(op) && width >= minLanesLog2
				if !hasFast {
					s.inLanes = circuits.Has(op) && width >= minLanesLog2BesideExact && mode != format.Stochastic
				}
				if s.inColumns || s.inLanes {
					s.blockSize = 1 << min(max(width-6, minColumnsLog2), maxBlockLog2)
				}
				s.cases = func() func(uint64) format.Case { return counter(format.Case{Op: op, Mode: mode, Traps: traps}, fields) }
				if counted := s.cases; mode == format.Stochastic {
					s.cases = func() func(uint64) format.Case {
						caseAt := counted()
						return func(index uint64) format.Case { return s.model.WithRandom(caseAt(index), seed, index) }
					}
				}
				all = append(all, s)
			}
		}
	}
	return all
}

// operandFields says where each operand lies in the number of an exhaustive case. The last is lowest.
func operandFields(s format.Signature) (fields []format.Field, width int) {
	fields = make([]format.Field, len(s.Operands))
	for i, f := range slices.Backward(s.Operands) {
		fields[i] = format.Field{Low: width, Width: f.Width()}
		width += f.Width()
	}
	return fields, width
}

// counter returns what fills a case with the fields of its number.
func counter(c format.Case, fields []format.Field) func(index uint64) format.Case {
	operands := make([]format.Word, len(fields))
	return func(index uint64) format.Case {
		for i, field := range fields {
			operands[i][0] = index >> field.Low & (1<<field.Width - 1)
		}
		c.SetOperands(operands...)
		return c
	}
}

// run is a block of neighbouring cases of a series.
type run struct {
	*series
	first, length uint64
}

// batches yields the run's cases with their outcomes, in a buffer that it reuses.
func (r run) batches(buffer *[]vectors.Vector) iter.Seq[[]vectors.Vector] {
	return func(yield func([]vectors.Vector) bool) {
		caseAt := r.cases()
		fast, hasFast := r.model.Fast()
		for at := uint64(0); at < r.length; at += batchSize {
			*buffer = resized(*buffer, int(min(batchSize, r.length-at)))
			for i := range *buffer {
				v := &(*buffer)[i]
				if v.Format, v.Case = r.format, caseAt(r.first+at+uint64(i)); hasFast {
					v.Want = fast.Expect(&v.Case)
				} else {
					v.Want = r.model.Expect(v.Case)
				}
			}
			if !yield(*buffer) {
				return
			}
		}
	}
}

// A series of fewer cases is over before its specification circuit would be compiled.
const (
	minLanesLog2            = 18
	minLanesLog2BesideExact = 16 // where there is no fast reference
)

// checkLanes has the specification circuit judge an exhaustive run. Where the protocol is
// under test, the first cases go the scalar way, among strangers and with stalls.
func (r run) checkLanes(ctx context.Context, b *bench) (report Report, err error) {
	if b.needsSequences() {
		for batch := range (run{r.series, r.first, min(r.length, batchSize)}).batches(&b.vectors) {
			if err := b.check(ctx, "", r.first, batch, &report); err != nil {
				return report, err
			}
		}
	}
	mode := r.caseAt(0).Mode
	err = b.checkInLanes(ctx, stretch{
		first: r.first + report.Cases, length: r.length - report.Cases, host: b.quickestHost(),
		fill: func(p *soak.Pass) error { return p.Count(r.op, mode) },
	}, &report)
	return report, err
}

func (r run) vectors() iter.Seq[[]vectors.Vector] { return r.batches(new([]vectors.Vector)) }

func (r run) check(ctx context.Context, b *bench) (report Report, err error) {
	if r.inLanes {
		return r.checkLanes(ctx, b)
	}
	if r.inColumns && !b.needsSequences() && !r.meetsRegisters(b.device) {
		if report, err := r.checkColumns(ctx, b); !errors.Is(err, sim.ErrHang) {
			return report, err
		}
	}
	for batch := range r.batches(&b.vectors) {
		if err = b.check(ctx, "", r.first+report.Cases, batch, &report); err != nil {
			break
		}
	}
	return report, err
}
