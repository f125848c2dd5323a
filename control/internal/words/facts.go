package words

import (
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Dropped is what a result loses, and whether its magnitude grows by one in the last place for it.
type Dropped struct{ Guard, Round, Sticky, Increment rtl.Bit }

// Tell gives the four bits to the programs that read an explanation.
func (d Dropped) Tell(m *rtl.Module) {
	m.Tell(netlist.Fact, "guard", rtl.Count(d.Guard))
	m.Tell(netlist.Fact, "round", rtl.Count(d.Round))
	m.Tell(netlist.Fact, "sticky", rtl.Count(d.Sticky))
	m.Tell(netlist.Fact, "increment", rtl.Count(d.Increment))
}
