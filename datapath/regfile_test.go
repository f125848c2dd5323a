package datapath_test

import (
	"testing"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/sim/engine"
)

// TestRegisterFile tries every write and every read from every state.
func TestRegisterFile(t *testing.T) {
	t.Parallel()
	const width, values = 2, 4
	for count := 1; count <= 4; count++ {
		addresses := 0
		n, err := rtl.Build("test", func(m *rtl.Module) {
			file := datapath.NewRegisterFile(m, count, width)
			addresses = 1 << datapath.AddressBits(count)
			to, value := m.Input("to", datapath.AddressBits(count)), m.Input("value", width)
			m.If(m.InputBit("enable"), func() { file.Write(to, value) })
			m.Output("read", file.Read(m.Input("from", datapath.AddressBits(count))))
		})
		if err != nil {
			t.Fatal(err)
		}
		circuit := engine.NewCircuit(n)
		set := func(port string, value int) { circuit.Set(n.Port(port), format.Word{uint64(value)}) }
		want := make([]int, addresses)
		write := func(enable, to, value int) {
			set("enable", enable)
			set("to", to)
			set("value", value)
			// Reads in the cycle of a write must still see the old values.
			for from := range addresses {
				set("from", from)
				circuit.Settle()
				if got := int(circuit.Get(n.Port("read"))[0]); got != want[from] {
					t.Fatalf("%d registers holding %v: address %d reads %d", count, want, from, got)
				}
			}
			circuit.Clock()
			if enable == 1 && to < count {
				want[to] = value
			}
		}
		for state := range 1 << (count * width) {
			for input := range 2 * values * addresses {
				for i := range count {
					write(1, i, state>>(i*width)%values)
				}
				write(input%2, input/2/values, input/2%values)
			}
		}
		write(0, 0, 0)
	}
}
