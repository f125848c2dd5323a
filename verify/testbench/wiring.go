package testbench

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/export"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// instance is the design, wired to a signal for each role. Those are active
// high and have fixed names, so no name of a user's can clash with the testbench's.
type instance struct {
	// Module is the design's name and Bench the testbench's.
	Module, Bench           string
	Parameters, Connections []string
	// Driven and Watched are the roles, and Outputs the wires on the design's ports.
	Driven, Watched, Outputs []signal
}

// signal is a variable of the testbench.
type signal struct {
	Name  string
	width int
	// Value is what a watched one is made of.
	Value string
}

// Top returns the number of the top bit.
func (s signal) Top() int { return s.width - 1 }

// Signal returns that of a role, or nil if the device lacks it.
func (in instance) Signal(name string) *signal {
	for _, s := range slices.Concat(in.Driven, in.Watched) {
		if s.Name == name {
			return &s
		}
	}
	return nil
}

type role struct {
	name string
	device.Port
}

// outputPrefix starts the name of no other variable.
const outputPrefix = "port_"

func instantiate(d *device.Device, top string) (in instance, err error) {
	identifier := func(name string) string {
		written, failure := export.Identifier(name)
		err = cmp.Or(err, failure)
		return written
	}
	origin := d.Origin
	if origin != nil || top == "" {
		top = d.Netlist.Name()
	}
	if origin == nil {
		origin = &device.Origin{}
		if _, flops := d.Netlist.Size(); flops > 0 {
			origin.Clock = "clk"
		}
	}
	in.Module, in.Bench = identifier(top), identifier(top+"_tb")
	for _, name := range slices.Sorted(maps.Keys(origin.Parameters)) {
		in.Parameters = append(in.Parameters, fmt.Sprintf(".%s(%s)", identifier(name), origin.Parameters[name]))
	}
	connect := func(port, to string) {
		in.Connections = append(in.Connections, fmt.Sprintf(".%s(%s)", identifier(port), to))
	}
	if origin.Clock != "" {
		connect(origin.Clock, joined([]bit{{of: signal{Name: "clk", width: 1}, inverted: origin.FallingEdge}}))
	}

	drivers := in.drive(d)
	for _, port := range d.Netlist.Inputs {
		bits := make([]bit, len(port.Nets))
		for i, net := range port.Nets {
			bits[i] = drivers[net]
		}
		connect(cmp.Or(origin.PortNames[port.Name], port.Name), joined(bits))
	}
	for _, port := range d.Netlist.Outputs {
		in.Outputs = append(in.Outputs, signal{Name: outputPrefix + port.Name, width: len(port.Nets)})
		connect(cmp.Or(origin.PortNames[port.Name], port.Name), outputPrefix+port.Name)
	}
	return in, cmp.Or(in.watch(d), err)
}

// drive declares the roles that are inputs, and returns what drives each of their nets.
func (in *instance) drive(d *device.Device) map[netlist.Net]bit {
	p := &d.Ports
	roles := []role{{"rst", p.Reset}, {"in_valid", p.InValid}, {"out_ready", p.OutReady}, {"op", p.Op}, {"rm", p.Mode}, {"trap_enable", p.Traps}, {"random", p.Random}}
	for i, port := range p.Operands {
		roles = append(roles, role{d.OperandName(i), port})
	}
	drivers := map[netlist.Net]bit{}
	for _, r := range roles {
		s := signal{Name: r.name, width: len(r.Nets)}
		for i, net := range r.Nets {
			drivers[net] = bit{s, i, r.Inverted.Bit(i)}
		}
		if s.width > 0 {
			in.Driven = append(in.Driven, s)
		}
	}
	for i, net := range p.Tied.Nets {
		drivers[net] = bit{inverted: !p.Tied.Inverted.Bit(i)}
	}
	return drivers
}

// watch declares the roles that are outputs.
func (in *instance) watch(d *device.Device) error {
	p, taken := &d.Ports, map[bit]bool{}
	for _, r := range []role{{"result", p.Result}, {"in_ready", p.InReady}, {"out_valid", p.OutValid}, {"no_result", p.NoResult}, {"flags", p.Flags}} {
		var bits []bit
		for len(bits) < len(r.Nets) {
			rest, hint := r.Nets[len(bits):], r.name
			if r.name == "flags" {
				flag := format.Flags(1) << len(bits)
				if hint = strings.Join(flag.Names(), ""); d.MissingFlags&flag != 0 {
					bits = append(bits, bit{})
					continue
				}
			}
			run := in.longestRun(d.Netlist.Outputs, rest, hint, taken)
			if len(run) == 0 && rest[0] > netlist.One {
				return fmt.Errorf("bit %d of the %s of %s is on no output", len(bits), r.name, d)
			} else if len(run) == 0 {
				run = []bit{{inverted: rest[0] == netlist.One}}
			}
			for _, b := range run {
				taken[b], b.inverted = true, b.inverted != r.Inverted.Bit(len(bits))
				bits = append(bits, b)
			}
		}
		if len(bits) > 0 {
			in.Watched = append(in.Watched, signal{Name: r.name, width: len(bits), Value: joined(bits)})
		}
	}
	return nil
}

// longestRun finds the bits of an output that carry the first of some nets. A net may be on several, as when two
// flags are tied low. Any of them is right for the design as it stands, and the likeliest stays right once that is mended.
func (in *instance) longestRun(outputs []netlist.Port, nets []netlist.Net, hint string, taken map[bit]bool) (best []bit) {
	bestScore := 0
	for p, port := range outputs {
		for start := range port.Nets {
			var run []bit
			for i := 0; i < len(nets) && start+i < len(port.Nets) && port.Nets[start+i] == nets[i]; i++ {
				run = append(run, bit{of: in.Outputs[p], index: start + i})
			}
			if len(run) == 0 {
				continue
			}
			score := len(run)
			if len(run) == 1 || len(run) < len(nets) && len(run) < len(port.Nets) {
				score = 1 // no more than chance
			}
			for _, merit := range []bool{strings.Contains(strings.ToLower(port.Name), hint), !taken[run[0]], len(run) == len(port.Nets)} {
				if score *= 2; merit {
					score++
				}
			}
			if score > bestScore {
				best, bestScore = run, score
			}
		}
	}
	return best
}

// bit is one of a signal or, without a signal, a constant that is low unless it is inverted.
type bit struct {
	of       signal
	index    int
	inverted bool
}

// joined writes bits, which are low bit first, as an expression.
func joined(bits []bit) string {
	var parts []string
	for len(bits) > 0 {
		first, n := bits[0], 1
		for n < len(bits) && (bits[n] == bit{first.of, first.index + n, first.inverted} || first.of.width == 0 && bits[n] == first) {
			n++
		}
		part := first.of.Name
		switch {
		case first.of.width == 0:
			part = fmt.Sprintf("%d'b0", n)
		case n == first.of.width:
		case n == 1:
			part += fmt.Sprintf("[%d]", first.index)
		default:
			part += fmt.Sprintf("[%d:%d]", first.index+n-1, first.index)
		}
		if first.inverted {
			part = "~" + part
		}
		parts, bits = slices.Insert(parts, 0, part), bits[n:]
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
