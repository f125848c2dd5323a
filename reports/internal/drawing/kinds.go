package drawing

import (
	"regexp"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
)

var (
	adderName   = regexp.MustCompile(`(?i)(^|_)(adder|subtractor|add|sub)(_?\d+)?$`)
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
}

func (p *partition) makeUp(nets []netlist.Net) makeUp {
	m := makeUp{gates: len(nets)}
	levels := make(map[netlist.Net]int, len(nets))
	for _, net := range sorted(nets) {
		switch gate := p.Gates[net]; gate.Kind {
		case netlist.Xor:
			m.xors++
		case netlist.Mux:
			m.muxes++
			levels[net] = 1 + max(levels[gate.In[1]], levels[gate.In[2]])
			m.levels = max(m.levels, levels[net])
		}
	}
	return m
}

// computes reports whether gates do arithmetic or shift, which choosing among values needs no gates for.
func (m makeUp) computes() bool {
	return m.xors >= 12 && 12*m.xors >= m.gates || m.levels >= 4 && 4*m.muxes >= m.gates
}

// kindOf tells the shape of a group of gates: a module's from its name, and a wire's from its gates and the buses into it.
func (p *partition) kindOf(b *block, in []bus) Kind {
	m, width, widest := p.makeUp(b.nets), len(b.value), 0
	for _, bus := range in {
		widest = max(widest, bus.width)
	}
	switch {
	case width == 0 && p.hasWires(b.module), width == 0 && len(b.notes) > 0:
		return Logic
	case width == 0 && adderName.MatchString(b.name):
		return Adder
	case width == 0 && shifterName.MatchString(b.name):
		return Shifter
	case width == 0 && chooserName.MatchString(b.name) && len(in) > 1:
		return Multiplexer
	case width == 0, 3*width < widest && m.xors < width:
		return Logic
	case m.levels >= 3 && m.muxes > m.xors:
		return Shifter
	case m.xors >= width-1:
		return Adder
	case 2*m.xors < width && len(in) > 1 && m.gates <= 4*width*len(in):
		return Multiplexer
	}
	return Logic
}

// hasWires reports whether some of a module's gates are drawn under the name of a wire.
func (p *partition) hasWires(module netlist.ModuleID) bool {
	for _, b := range p.blocks {
		if b.module == module && len(b.value) > 0 && b.kind != Register && b.kind != Port && b.kind != Multiplexer {
			return true
		}
	}
	return false
}
