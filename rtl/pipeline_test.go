package rtl_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

func pipelined(t *testing.T, stages, width int, compute func(in rtl.Bus) rtl.Bus) *netlist.Netlist {
	t.Helper()
	return build(t, func(m *rtl.Module) {
		in := m.Input("in", width)
		m.Output("out", rtl.Pipeline(m, stages, m.InputBit("stall").Not(), func() rtl.Bus { return compute(in) }))
	})
}

// scramble is deep logic in which every bit depends on all the others.
func scramble(in rtl.Bus) rtl.Bus {
	for range 12 {
		in = rtl.Cat(in.DropHigh(1), in.Top()).Xor(in.And(in.ShiftRight(1)))
	}
	return in
}

func TestPipelineOnlyDelays(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	plain := newBench(pipelined(t, 0, 8, scramble))
	for _, stages := range []int{1, 2, 3, 7, 40} {
		b := newBench(pipelined(t, stages, 8, scramble))
		var wanted []int
		for range 200 {
			inputs := ports{"in": random.IntN(256), "stall": random.IntN(2)}
			if inputs["stall"] == 0 {
				wanted = append(wanted, plain.settle(inputs).read("out"))
			}
			if b.cycle(inputs); len(wanted) >= stages {
				expect(t, "result", b.read("out"), wanted[len(wanted)-stages])
			}
		}
	}
}

func TestPipelineDividesTheDepth(t *testing.T) {
	depth := func(n *netlist.Netlist) int {
		levels := make([]int, len(n.Gates))
		for i, gate := range n.Gates {
			for _, in := range gate.Fanin() {
				if gate.Kind.IsLogic() {
					levels[i] = max(levels[i], levels[in]+1)
				}
			}
		}
		return slices.Max(levels)
	}
	expect(t, "depth in one piece", depth(pipelined(t, 0, 8, scramble)), 24)
	expect(t, "depth in four, with the stall mux", depth(pipelined(t, 4, 8, scramble)), 7)
}

func TestPipelineCutsWhereFewestNetsCross(t *testing.T) {
	// The side branch has time to spare, so it could lie on either side of the cut.
	flops := func(sideBits int) int {
		_, count := pipelined(t, 2, 8+sideBits, func(in rtl.Bus) rtl.Bus {
			fanned := rtl.BusOf(8, func(i int) rtl.Bit { return in.DropLow(8).Any().Xor(in.Bit(i)) })
			return rtl.Cat(scramble(in.Low(8)), fanned.All())
		}).Size()
		return count
	}
	expect(t, "flip-flops", flops(16), 2*(8+1))
}
