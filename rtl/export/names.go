// Package export writes a netlist for other tools: as Verilog, BLIF or AIGER,
// and its state machines as Graphviz diagrams.
//
// Every writer takes the name of the top module, and refuses one that is no
// plain identifier; an empty name stands for the netlist's own. Any other name
// that is a keyword, or is taken, gets underscores after it.
package export

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

const (
	clockPort = "clk"
	// maxNameLength keeps below the 127 characters at which Verilator hashes a module's name.
	maxNameLength = 100
)

// design is a netlist with one flat name for each net, the same in every format.
type design struct {
	*netlist.Netlist
	top             string
	inputs, outputs []vector
	registers       []vector // every flip-flop, once
	nets            []string // the names of inputs, flip-flops and logic gates
	taken           map[string]bool
}

// vector is a named run of bits, of which the first is bit number low.
type vector struct {
	name string
	low  int
	nets []netlist.Net
}

func (v vector) bit(i int) string {
	if len(v.nets) == 1 {
		return v.name
	}
	return fmt.Sprintf("%s[%d]", v.name, v.low+i)
}

func newDesign(n *netlist.Netlist, top string) (*design, error) {
	d := &design{Netlist: n, nets: make([]string, len(n.Gates)), taken: map[string]bool{clockPort: true}}
	d.inputs, d.outputs = d.namePorts(n.Inputs), d.namePorts(n.Outputs)
	if err := d.nameTop(top); err != nil {
		return nil, err
	}
	for _, input := range d.inputs {
		d.nameBits(input)
	}
	for _, fsm := range n.FSMs {
		for _, state := range fsm.States {
			d.nameRegister(n.Scoped(fsm.Module, fsm.Name+"_"+state.Name), 0, []netlist.Net{state.Active})
		}
	}
	for _, signal := range n.Signals {
		if signal.Register {
			d.nameRegister(n.Scoped(signal.Module, signal.Name), signal.Low, signal.Nets)
		}
	}
	for i, gate := range n.Gates {
		if gate.Kind.IsLogic() {
			d.nets[i] = d.claim(fmt.Sprintf("n%d", i))
		} else if net := netlist.Net(i); d.isUnnamedFlop(net) {
			d.nameRegister(n.Scoped(gate.Module, fmt.Sprintf("q%d", i)), 0, []netlist.Net{net})
		}
	}
	return d, nil
}

func (d *design) nameTop(top string) error {
	switch {
	case top == "":
		d.top = d.claim(d.Name())
		return nil
	case keywords[top]:
		return fmt.Errorf("the top module cannot be named %q, which is a Verilog keyword", top)
	case top != plain(top):
		return fmt.Errorf("the top module cannot be named %q; use up to %d letters, digits and underscores, and start with no digit",
			top, maxNameLength)
	case d.taken[top]:
		return fmt.Errorf("the top module cannot be named %q, which is the name of a port", top)
	}
	d.top = d.claim(top)
	return nil
}

func (d *design) namePorts(ports []netlist.Port) []vector {
	vectors := make([]vector, len(ports))
	for i, port := range ports {
		vectors[i] = vector{name: d.claim(port.Name), nets: port.Nets}
	}
	return vectors
}

// nameRegister names each run of flip-flops in a register. Elaboration may have
// left other bits between them: constants, and flip-flops that serve twice.
func (d *design) nameRegister(name string, low int, nets []netlist.Net) {
	suffix := ""
	for start := 0; start < len(nets); start++ {
		end := start
		for end < len(nets) && d.isUnnamedFlop(nets[end]) && !slices.Contains(nets[start:end], nets[end]) {
			end++
		}
		if end == start {
			continue
		}
		if suffix != "" || (end-start == 1 && low+len(nets) > 1) {
			suffix = fmt.Sprintf("_%d", low+start)
		}
		register := vector{name: d.claim(name + suffix), low: low + start, nets: nets[start:end]}
		d.registers = append(d.registers, register)
		d.nameBits(register)
		start, suffix = end-1, "_"
	}
}

func (d *design) isUnnamedFlop(net netlist.Net) bool {
	return d.Gates[net].Kind == netlist.Flop && d.nets[net] == ""
}

func (d *design) nameBits(v vector) {
	for i, net := range v.nets {
		d.nets[net] = v.bit(i)
	}
}

func (d *design) clocked() bool { return len(d.registers) > 0 }

// claim returns an identifier like name that nothing else has.
func (d *design) claim(name string) string {
	name = plain(name)
	for keywords[name] || d.taken[name] {
		name += "_"
	}
	d.taken[name] = true
	return name
}

var notPlain = regexp.MustCompile(`^[0-9]|^$|\W`)

func plain(name string) string {
	name = notPlain.ReplaceAllLiteralString(name, "_")
	return name[:min(len(name), maxNameLength)]
}
