package proof

import "github.com/fpusim/fpusim/verify/internal/proof/aig"

// findControl returns the bits of a state that say where an operation is. Any choice is sound, and a good one is quick.
func (d *Design) findControl() (control []int) {
	g, s := aig.New(), d.system
	reset := s.step(g, g.Inputs(s.width()), stimulus{reset: aig.True})
	for i := range s.width() {
		if i >= len(s.flops) || len(s.Netlist.FSMs) > 0 && reset.nextBit(i).IsConstant() {
			control = append(control, i)
		}
	}
	return control
}
