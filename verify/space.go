package verify

import (
	"crypto/sha256"
	"fmt"
	"io"
	"iter"
	"math/big"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
)

// maxCasesLog2 bounds one shard, at hours for a small unit and days for a large one.
const maxCasesLog2 = 40

// space is the suite of a random or an exhaustive plan, or of the corners. A shard takes a share
// of every series, so that all shards take about as long.
type space struct {
	series []*series
	total  uint64
}

func newSpace(e *examiner, plan Plan, note func(string)) (*space, error) {
	m, ops := e.model.narrowed(plan)
	s := new(space)
	switch {
	case !plan.Exhaustive:
		s.series = randomSeries(m, ops, plan.Random, plan.Seed)
	case len(plan.Ops) > 0:
		s.series = exhaustiveSeries(m, e.circuits, ops, plan.Seed)
	default:
		s.series = exhaustiveSeries(m, e.circuits, withoutWideOperands(m.device, note), plan.Seed)
	}
	if err := s.refuseIfEndless(plan.Shard); err != nil {
		return nil, err
	}
	s.share(plan.Shard)
	return s, nil
}

func (s *space) share(shard Shard) {
	for i, series := range s.series {
		// Turning the shares from one series to the next spreads the odd cases.
		series.start, series.count = shareOf(series.size, (shard.Index-1+i)%shard.Count, shard.Count)
		s.total += series.count
	}
}

// shareOf returns one of so many equal parts of some cases, numbered from 0.
func shareOf(size *big.Int, part, parts int) (start, count uint64) {
	bound := func(n int) *big.Int {
		cases := new(big.Int).Mul(size, big.NewInt(int64(n)))
		return cases.Div(cases, big.NewInt(int64(parts)))
	}
	first, end := bound(part), bound(part+1)
	return first.Uint64(), end.Sub(end, first).Uint64()
}

// withoutWideOperands keeps a conversion from 64 bits from making a small format too large to exhaust.
func withoutWideOperands(d *device.Device, note func(string)) []format.Op {
	var kept, wide []format.Op
	for _, operation := range d.Operations {
		if slices.ContainsFunc(operation.Operands, func(f format.Format) bool { return f.Width() > d.Format.Width() }) {
			wide = append(wide, operation.Op)
		} else {
			kept = append(kept, operation.Op)
		}
	}
	if len(kept) == 0 || len(wide) == 0 {
		return d.Ops()
	}
	note(fmt.Sprintf("leaving out %s, whose operands are wider than %s; --op takes them one by one", joined(wide, ", "), d.Format.Name()))
	return kept
}

func (s *space) refuseIfEndless(shard Shard) error {
	total, largest := new(big.Int), s.series[0]
	for _, series := range s.series {
		if total.Add(total, series.size); series.size.Cmp(largest.size) > 0 {
			largest = series
		}
	}
	shards := new(big.Int).Sub(total, big.NewInt(1))
	shards.Rsh(shards, maxCasesLog2).Add(shards, big.NewInt(1))
	if largest.size.Cmp(new(big.Int).Lsh(big.NewInt(1), 64)) <= 0 && shards.Cmp(big.NewInt(int64(shard.Count))) <= 0 {
		return nil
	}
	size := fmt.Sprintf("too many cases: %s (%v has %s in each mode), and one run takes at most 2^%d",
		roughly(total), largest.op, roughly(largest.size), maxCasesLog2)
	if largest.isRandom {
		size = fmt.Sprintf("too many cases: %s, and one run takes at most 2^%d", roughly(total), maxCasesLog2)
	}
	if largest.size.BitLen() > 65 || shards.Cmp(big.NewInt(maxShards)) > 0 {
		return fmt.Errorf("%s. It would take %s shards, which is past the limit; narrow it with --op and --round, or sample it with --random N", size, roughly(shards))
	}
	return fmt.Errorf("%s. Split it with --shard I/%v, narrow it with --op and --round, or sample it with --random N", size, shards)
}

func roughly(n *big.Int) string {
	if log2 := n.BitLen() - 1; int(n.TrailingZeroBits()) == log2 {
		return fmt.Sprintf("2^%d", log2)
	}
	return new(big.Float).SetInt(n).Text('g', 3)
}

func (s *space) size() uint64 { return s.total }

func (s *space) blocks(done uint64) iter.Seq2[block, error] {
	return func(yield func(block, error) bool) {
		for _, series := range s.series {
			at := min(done, series.count)
			for done -= at; at < series.count; at += series.blockSize {
				if !yield(run{series, series.start + at, min(series.blockSize, series.count-at)}, nil) {
					return
				}
			}
		}
	}
}

// fingerprint samples the cases themselves, so that a changed generator shows.
func (s *space) fingerprint() (string, error) {
	const samples = 256
	hash := sha256.New()
	for _, series := range s.series {
		fmt.Fprintln(hash, series.size)
		for i := range uint64(samples) {
			writeCase(hash, series.caseAt(i), len(series.model.Operands))
		}
	}
	return digestOf(hash), nil
}

func writeCase(w io.Writer, c format.Case, operands int) {
	fmt.Fprintf(w, "%d %d %d %x\n", c.Op, c.Mode, c.Traps, c.Operands)
	if c.Random != 0 {
		fmt.Fprintln(w, c.Random)
	}
	for later := len(c.Operands); later < operands; later++ {
		fmt.Fprintf(w, "%x\n", c.Operand(later))
	}
}
