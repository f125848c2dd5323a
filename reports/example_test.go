package reports_test

import (
	"fmt"
	"log"
	"os"

	"github.com/fpusim/fpusim/reports"
	"github.com/fpusim/fpusim/rtl"
)

// Any netlist has a cost, whether or not it is a floating-point unit.
func ExampleHardwareOf() {
	n, err := rtl.Build("checksum", func(m *rtl.Module) {
		data := m.Input("data", 8)
		defer m.Enter("accumulator")()
		sum := m.Reg("sum", 8)
		sum.Set(sum.Q.Xor(data))
		m.Output("checksum", sum.Q)
	})
	if err != nil {
		log.Fatal(err)
	}
	hardware := reports.HardwareOf(n)
	fmt.Println(hardware.Gates, "gates and", hardware.Flops, "flip-flops")
	path, err := hardware.Document().WithTables("path")
	if err != nil {
		log.Fatal(err)
	}
	if err := path.WriteCSV(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 8 gates and 8 flip-flops
	// arrival_ps,gates,module,signal
	// 243,,accumulator,accumulator.sum[0]
	// 329,1,accumulator,
	// 329,,accumulator,accumulator.sum[0]
}
