//go:build unix

package speed

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
)

const tensorCore = "e4m3fn:h100"

// BenchmarkDotAnswers times the whole command, from its start to the result.
func BenchmarkDotAnswers(b *testing.B) {
	args := slices.Concat([]string{"eval", "--unit", tensorCore, "dot"}, slices.Repeat([]string{"1.5"}, 65))
	_, elapsed := buildCommand(b).run(b, args...)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(elapsed.Seconds(), "s")
}

// BenchmarkMatrixProduct builds the unit and multiplies two matrices of 256 by 256 on its gates,
// a row of the result at a time. Each block's results are the next block's c.
func BenchmarkMatrixProduct(b *testing.B) {
	const size = 256
	random := rand.New(rand.NewPCG(1, 2))
	var left, right [size][size]uint64
	for i := range size * size {
		// With one exponent bit low, no element is a NaN.
		left[i/size][i%size], right[i/size][i%size] = random.Uint64N(256)&^0x20, random.Uint64N(256)&^0x20
	}
	for _, backend := range distinctBackends() {
		b.Run(backend.String(), func(b *testing.B) {
			start := cpuTime(b)
			unit := build(b, tensorCore)
			batch, terms := sim.NewDeviceBatch(unit, backend), unit.Dot.Terms
			operands := make([][]uint64, 2*terms+1)
			for _, row := range left {
				sums := make([]uint64, size)
				for first := 0; first < size; first += terms {
					for k := range terms {
						operands[k], operands[terms+k] = slices.Repeat(row[first+k:][:1], size), right[first+k][:]
					}
					operands[2*terms], sums = sums, make([]uint64, size)
					_, err := batch.RunColumns(b.Context(), &sim.Columns{
						Op: format.Dot, Operands: [3][]uint64(operands), MoreOperands: operands[3:], Results: sums, Flags: make([]format.Flags, size),
					})
					check(b, err)
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric((cpuTime(b) - start).Seconds(), "CPU-s")
		})
	}
}
