package drawing

import (
	"cmp"
	"maps"
	"math/bits"
	"regexp"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
)

var (
	adderName   = regexp.MustCompile(`(?i)(^|_)(adder|accumulator|subtractor|add|sub)(_?\d+)?$`)
	shifterName = regexp.MustCompile(`(?i)shift|align|justif|normali[sz]`)
	chooserName = regexp.MustCompile(`(?i)select|mux`)
)

func withoutNumber(name string) string {
	if stem := strings.TrimRight(name, "0123456789_"); stem != "" {
		return stem
	}
	return name
}

// family returns a module's name without the number or the format that tells it from its like.
func family(name string) string {
	if i := strings.LastIndexByte(name, '_'); i > 0 {
		if _, err := format.Named(name[i+1:]); err == nil || strings.Trim(name[i+1:], "0123456789") == "" {
			if name = name[:i]; name == "to" || name == "from" {
				name += "_format"
			}
		}
	}
	return name
}

// makeUp is what a group of gates consists of.
type makeUp struct {
	gates, xors, muxes int
	// levels is the longest chain of multiplexers.
	levels int
	// wayLevels is the longest chain of AND-OR choices among several buses, which have a select wire for each way.
	wayLevels int
}

func (p *partition) makeUp(nets []netlist.Net) makeUp {
	m := makeUp{gates: len(nets)}
	levels := make(map[netlist.Net]int, len(nets))
	nets = sorted(nets)
	slices.SortStableFunc(nets, func(a, b netlist.Net) int { return cmp.Compare(p.stage[a], p.stage[b]) })
	for _, net := range nets {
		switch gate := p.Gates[net]; gate.Kind {
		case netlist.Xor:
			m.xors++
		case netlist.Mux:
			m.muxes++
			levels[net] = 1 + max(levels[p.origin(gate.In[1])], levels[p.origin(gate.In[2])])
			m.levels = max(m.levels, levels[net])
		}
	}
	m.wayLevels = p.wayLevels(nets)
	return m
}

// wayLevels takes gates in the order in which they settle.
func (p *partition) wayLevels(nets []netlist.Net) (most int) {
	const leastBus = 6
	gated := map[netlist.Net]int{}
	for _, net := range nets {
		if gate := &p.Gates[net]; gate.Kind == netlist.And {
			gated[p.origin(gate.In[0])]++
			gated[p.origin(gate.In[1])]++
		}
	}
	// A way's bits are a level on from its data, once they are merged with those of another way.
	ways, merged := map[netlist.Net]int{}, map[netlist.Net]int{}
	for _, net := range nets {
		gate := &p.Gates[net]
		a, b := p.origin(gate.In[0]), p.origin(gate.In[1])
		switch {
		case gate.Kind == netlist.And && gated[a] >= max(gated[b], leastBus):
			ways[net] = 1 + merged[b]
		case gate.Kind == netlist.And && gated[b] >= leastBus:
			ways[net] = 1 + merged[a]
		case gate.Kind == netlist.Or:
			ways[net], merged[net] = max(ways[a], ways[b]), max(merged[a], merged[b], min(ways[a], ways[b]))
			most = max(most, merged[net])
		}
	}
	return most
}

// shiftsByWays reports whether gates choose among buses twice over, and add nothing.
func (m makeUp) shiftsByWays() bool { return m.wayLevels >= 2 && 16*m.xors < m.gates }

// onlySteers reports whether gates can do no more than pass, mask or invert one bus of a width.
func (m makeUp) onlySteers(width int) bool {
	return m.levels < 3 && !m.shiftsByWays() && m.xors <= width && m.gates <= 8*width && 2*m.xors < m.gates
}

// computes reports whether gates do arithmetic or shift, which choosing among values needs no gates for.
func (m makeUp) computes() bool {
	return m.xors >= 12 && 12*m.xors >= m.gates || m.levels >= 4 && 4*m.muxes >= m.gates
}

// kindOf tells the shape of a group of gates: a module's from its name, and a wire's from its gates and the buses into it.
func (p *partition) kindOf(b *block, in []bus) Kind {
	m, width, widest := p.makeUp(b.nets), len(b.value), 0
	module := p.Modules[b.module].Name
	for _, bus := range in {
		widest = max(widest, bus.width)
	}
	word := p.device.Format.Width()
	isCount := 3*width < widest && width <= bits.Len(uint(widest))+2 || 3*width < word && width <= bits.Len(uint(word))
	switch {
	case p.isRemnant(b), b.isClosed:
		return Logic
	case width == 0 && adderName.MatchString(b.name):
		return Adder
	case width == 0 && shifterName.MatchString(b.name):
		return Shifter
	case width == 0 && chooserName.MatchString(b.name) && len(in) > 1:
		return Multiplexer
	case width == 0, isCount && (m.xors < width || m.levels >= 3 && m.muxes > m.xors):
		return Logic
	case m.levels >= 3 && m.muxes > m.xors, !isCount && shifterName.MatchString(module) && p.makeUp(slices.Concat(b.nets, b.shared)).levels >= 4,
		!isCount && m.shiftsByWays():
		return Shifter
	case module == "adder" && (b.name == "a" || b.name == "b") && len(in) == 1: // an input that can be inverted
		return Logic
	case m.xors >= width-1 && (m.xors <= 6*width && !strings.Contains(module, "multipl") || strings.Contains(module, "adder")):
		return Adder
	case 2*m.xors < width && len(in) > 1 && m.gates <= 4*width*len(in):
		return Multiplexer
	}
	return Logic
}

// isRemnant reports whether a block is the lesser part of a module, most of which is drawn under the names of wires.
func (p *partition) isRemnant(b *block) bool {
	named := 0
	for _, other := range p.blocks {
		if other.module == b.module && len(other.value) > 0 && other.kind != Register && other.kind != Port {
			named += len(other.nets)
		}
	}
	return len(b.value) == 0 && named > len(b.nets)
}

// shifts reports whether a register can load its own bits, moved along by a few places.
func (p *partition) shifts(register *block) bool {
	const mostSources = 4
	c, moves := p.coneOf(p.inputsOf(register), nil), map[int]int{}
	for i, net := range register.value {
		sources := c.behind(p.Gates[net].In[0])
		sources = slices.DeleteFunc(sources, func(source netlist.Net) bool { return p.owner[source] != register || source == net })
		// A bit of a counter, or one that a condition steers, depends on many.
		if len(sources) <= min(mostSources, len(register.value)/4) {
			for _, source := range sources {
				moves[slices.Index(register.value, source)-i]++
			}
		}
	}
	return slices.ContainsFunc(slices.Collect(maps.Values(moves)), func(bits int) bool { return 2*bits > len(register.value) })
}
