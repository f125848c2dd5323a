package lab

import (
	"encoding/binary"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/driver"
)

// unit is all that the script knows of a device.
type unit struct {
	Nets      int        `json:"nets"`
	Gates     []byte     `json:"gates"`
	Ports     ports      `json:"ports"`
	Protocol  protocol   `json:"protocol"`
	Machines  []machine  `json:"machines"`
	Registers []register `json:"registers"`
	Story     story      `json:"story"`

	Formats    []numberFormat `json:"formats"`
	Operations []operation    `json:"operations"`
	Modes      []mode         `json:"modes"`
	Flags      []flag         `json:"flags"`

	Datapath []part `json:"datapath"`
	States   []part `json:"states"`
	Opening  string `json:"opening"`
}

type port struct {
	Nets     []netlist.Net `json:"nets"`
	Inverted []bool        `json:"inverted,omitempty"`
}

type ports struct {
	Reset    port   `json:"reset"`
	Tied     port   `json:"tied"`
	Op       port   `json:"op"`
	Mode     port   `json:"mode"`
	Traps    port   `json:"traps"`
	Random   port   `json:"random"`
	Operands []port `json:"operands"`
	Result   port   `json:"result"`
	Flags    port   `json:"flags"`
	NoResult port   `json:"noResult"`
	InValid  port   `json:"inValid"`
	InReady  port   `json:"inReady"`
	OutValid port   `json:"outValid"`
	OutReady port   `json:"outReady"`
}

type protocol struct {
	Handshake   bool `json:"handshake"`
	Latency     int  `json:"latency"`
	Overlaps    bool `json:"overlaps"`
	Limit       int  `json:"limit"`
	DoneDelay   int  `json:"doneDelay"`
	HoldsStart  bool `json:"holdsStart"`
	ResetsFirst bool `json:"resetsFirst"`
}

type machine struct {
	Name   string  `json:"name"`
	States []state `json:"states"`
}

type state struct {
	Name   string      `json:"name"`
	Active netlist.Net `json:"active"`
}

type register struct {
	Name string        `json:"name"`
	Nets []netlist.Net `json:"nets"`
}

type flag struct {
	Name string       `json:"name"`
	Mask format.Flags `json:"mask"`
}

func describe(d *device.Device) unit {
	d = driver.AfterReset(d)
	n, p := d.Netlist, d.Protocol
	gates := slices.Concat(n.Gates, n.Story.Gates)
	u := unit{
		Nets: len(gates), Gates: packed(gates), Ports: portsOf(&d.Ports), Machines: machinesOf(n), Registers: registersOf(n), Story: storyOf(n),
		Protocol: protocol{
			Handshake: p.Kind == device.Handshake, Latency: p.Latency, Overlaps: p.Overlaps, Limit: p.Limit,
			DoneDelay: p.DoneDelay, HoldsStart: p.HoldsStart, ResetsFirst: p.ResetsFirst,
		},
	}
	u.addOperations(d)
	for mask := format.Invalid; mask != 0; mask >>= 1 {
		u.Flags = append(u.Flags, flag{mask.String(), mask})
	}
	return u
}

// packed writes each gate as varints: its kind, and then how far back each of its inputs is, which is seldom far.
func packed(gates []netlist.Gate) (bytes []byte) {
	for net, gate := range gates {
		inputs := gate.Fanin()
		if gate.Kind == netlist.Flop {
			inputs = gate.In[:2] // with its level at power-up
		}
		bytes = binary.AppendVarint(bytes, int64(gate.Kind))
		for _, input := range inputs {
			bytes = binary.AppendVarint(bytes, int64(net)-int64(input))
		}
	}
	return bytes
}

func portOf(p device.Port) port {
	described := port{Nets: append([]netlist.Net{}, p.Nets...)}
	if p.Inverted != (format.Word{}) {
		for i := range min(len(p.Nets), format.MaxWidth) {
			described.Inverted = append(described.Inverted, p.Inverted.Bit(i))
		}
	}
	return described
}

func portsOf(p *device.Ports) ports {
	return ports{
		Reset: portOf(p.Reset), Tied: portOf(p.Tied), Op: portOf(p.Op), Mode: portOf(p.Mode), Traps: portOf(p.Traps), Random: portOf(p.Random),
		Operands: each(p.Operands, portOf), Result: portOf(p.Result), Flags: portOf(p.Flags), NoResult: portOf(p.NoResult),
		InValid: portOf(p.InValid), InReady: portOf(p.InReady), OutValid: portOf(p.OutValid), OutReady: portOf(p.OutReady),
	}
}

func machinesOf(n *netlist.Netlist) []machine {
	return each(n.FSMs, func(fsm netlist.FSM) machine {
		return machine{fsm.Name, each(fsm.States, func(s netlist.State) state { return state(s) })}
	})
}

// registersOf calls each register by its own name, and adds its module's where two have the same.
func registersOf(n *netlist.Netlist) []register {
	signals, uses := slices.DeleteFunc(slices.Clone(n.Signals), func(s netlist.Signal) bool { return !s.Register }), map[string]int{}
	for _, signal := range signals {
		uses[signal.Name]++
	}
	return each(signals, func(s netlist.Signal) register {
		if uses[s.Name] > 1 {
			return register{n.Scoped(s.Module, s.Name), s.Nets}
		}
		return register{s.Name, s.Nets}
	})
}

// each never returns nil, which JSON would write as null.
func each[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
