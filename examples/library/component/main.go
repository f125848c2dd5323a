// Component describes a circuit that counts ones, simulates it, and costs it with two adders.
package main

import (
	"fmt"
	"log"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/reports"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/sim"
)

// ones is a component: a function from buses to buses. Each call builds gates.
func ones(add datapath.Adder, word rtl.Bus) rtl.Bus {
	if word.Width() == 1 {
		return word
	}
	half := word.Width() / 2
	high, low := ones(add, word.DropLow(half)), ones(add, word.Low(half))
	sum := add(high, low.ZeroExtend(high.Width()), rtl.Low)
	return rtl.Cat(sum.Carry, sum.Value)
}

func main() {
	for i, add := range []datapath.Adder{datapath.Ripple, datapath.KoggeStone} {
		n, err := rtl.Build("ones", func(m *rtl.Module) {
			m.Output("count", ones(add, m.Input("word", 32)))
		})
		if err != nil {
			log.Fatal(err)
		}

		bench := sim.NewTestbench(n)
		bench.Set("word", 0xdeadbeef)
		count := bench.Get("count")
		if bench.Err() != nil {
			log.Fatal(bench.Err())
		}

		cost := reports.HardwareOf(n)
		fmt.Printf("%-11s counts %d ones with %d gates, %.0f GE and %.0f ps\n",
			[]string{"ripple", "kogge-stone"}[i], count, cost.Gates, cost.AreaGE, cost.DelayPS)
	}
}
