package guess

import (
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// chooseSpecials tells a format from those that have the same fields and no infinities, as e4m3 from e4m3fn. On ordinary
// operands they agree, so the corners decide. It returns the findings in the format that it settles on.
func (g *guesser) chooseSpecials(findings []finding) []finding {
	const margin = 0.01 // by which another must do better, so that a rare fault changes nothing
	plain, isBinary := g.format.(format.IEEE)
	most := -1.0
	for _, listing := range format.Listings() {
		twin, ok := listing.Format.(format.IEEE)
		if !isBinary || !ok || twin == plain || twin.ExponentBits != plain.ExponentBits || twin.FractionBits != plain.FractionBits {
			continue
		}
		if most < 0 {
			most = g.agreementOnCorners(findings)
		}
		theirs := g.explore(g.theories(twin))
		if agreement := g.agreementOnCorners(theirs); agreement > most*(1+margin) {
			findings, most, g.format = theirs, agreement, twin
		}
	}
	return findings
}

// agreementOnCorners adds up, over the controls, the best share of corners on which a finding holds.
func (g *guesser) agreementOnCorners(findings []finding) (total float64) {
	const count = 256
	best := map[control]float64{}
	var controls []control
	for _, f := range findings {
		if !computes(f.Op) {
			continue
		}
		_, trials := g.corners(f, format.NearestEven, count)
		right := 0.0
		for i, a := range g.ask(trials) {
			if want := f.bounds(trials[i].x); f.gives(a, want.down) || f.gives(a, want.up) {
				right++
			}
		}
		if best[f.control] = max(best[f.control], right/count); !slices.Contains(controls, f.control) {
			controls = append(controls, f.control)
		}
	}
	for _, c := range controls {
		total += best[c]
	}
	return total
}
