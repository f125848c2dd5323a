// Adder puts a conditional-sum adder into the IEEE unit, verifies the unit, and costs it.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/reports"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/verify"
)

// conditionalSum adds the upper half for both carries, and lets the lower half choose.
func conditionalSum(a, b rtl.Bus, carryIn rtl.Bit) datapath.Sum {
	if a.Width() <= 1 {
		return datapath.Ripple(a, b, carryIn)
	}
	half := a.Width() / 2
	low := conditionalSum(a.Low(half), b.Low(half), carryIn)
	high := rtl.Choose(low.Carry,
		conditionalSum(a.DropLow(half), b.DropLow(half), rtl.High),
		conditionalSum(a.DropLow(half), b.DropLow(half), rtl.Low))
	return datapath.Sum{Value: rtl.Cat(high.Value, low.Value), Carry: high.Carry}
}

func main() {
	stock, err := control.Parse("binary32:ops=add+sub+mul+div")
	if err != nil {
		log.Fatal(err)
	}
	for _, spec := range []control.Spec{stock, stock.WithAdder("conditional-sum", conditionalSum)} {
		unit, err := spec.Build()
		if err != nil {
			log.Fatal(err)
		}
		report, err := verify.Check(context.Background(), unit, verify.Plan{Random: 100_000}, verify.Options{})
		if err != nil {
			log.Fatal(err)
		}
		cost := reports.HardwareOf(unit.Netlist)
		fmt.Printf("%v\n  %d cases, %d mismatches, %.0f GE, %.0f ps\n", spec, report.Cases, report.Mismatches, cost.AreaGE, cost.DelayPS)
	}
}
