package dot

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// introduce prepares what the words of all the states share.
func (s *machine) introduce() {
	defer s.Aside()()
	s.finite = rtl.Merge(s.seen.Q, s.product.classes, s.c.classes).finite()
	s.Tell(netlist.Register, "c", s.unit.addendWords(s.c))
}

// sayIncomingScales reads the ports, since the registers take the scales only at the end of the cycle.
func (s *machine) sayIncomingScales(request design.Request) {
	if u := s.unit; u.Scaled {
		defer s.Aside()()
		u.sayScales(u.scaledBy(request.Dot))
	}
}

// whileFinite tells the sentences in body until the step meets a term that is not finite.
func (s *machine) whileFinite(body func()) { s.While(s.finite, body) }

// during builds hardware whose words are told in a state, while the digits matter.
func (s *machine) during(state *rtl.State, build func()) {
	s.While(state.Active(), func() { s.whileFinite(build) })
}

func (s *machine) sayProductPasses() {
	defer s.Aside()()
	s.unit.sayIfNotFinite(s.product)
	s.While(s.product.classes.finite().AndNot(s.finite), func() { s.Say("{} is finite, but another term is not.", s.product.name()) })
}

func (s *machine) sayAddendPasses() {
	defer s.Aside()()
	s.While(s.finite.Not(), func() { s.Say("c = {} joins the terms, which are not all finite.", s.unit.addendWords(s.c)) })
}
