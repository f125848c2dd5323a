package control

import (
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Unit is a floating-point unit as gates.
type Unit struct {
	Spec    Spec
	Netlist *netlist.Netlist
}

// Pins are a unit's ports by their meaning, low bit first. Those that the unit lacks are empty.
type Pins struct {
	Reset, InValid, OutReady []netlist.Net
	Op, Mode, Traps, Random  []netlist.Net
	// Operands are empty for a dot product, which has more: [Unit.Device] has them all.
	Operands [3][]netlist.Net

	InReady, OutValid       []netlist.Net
	Result, Flags, NoResult []netlist.Net
}

// highSuffix marks the port for the bits of an operand or a result that is
// wider than the unit's format. The plain ports so keep their width whatever ops holds.
const highSuffix = "_high"

var operandPorts = [3]string{"a", "b", "c"}

// Build elaborates the unit.
func (s Spec) Build() (*Unit, error) {
	n, err := rtl.Build("fpu", s.describeUnit)
	if err != nil {
		return nil, err
	}
	return &Unit{Spec: s, Netlist: n}, nil
}

func (s Spec) describeUnit(m *rtl.Module) {
	s.addOutputs(m, s.family.Build(m, s.options, s.addInputs(m)))
}

// Build parses a unit name and elaborates the unit.
func Build(name string) (*Unit, error) {
	spec, err := Parse(name)
	if err != nil {
		return nil, err
	}
	return spec.Build()
}

func (s Spec) addInputs(m *rtl.Module) design.Request {
	request := design.Request{Settings: design.Settings{Traps: rtl.Zeros(design.FlagBits)}}
	if !s.Combinational() {
		request.Valid, request.Taken = m.InputBit("in_valid"), m.InputBit("out_ready")
	}
	request.Op, request.Mode = m.Input("op", design.OpBits), m.Input("rm", design.ModeBits)
	if s.Traps() {
		request.Traps = m.Input("trap_enable", design.FlagBits)
	}
	if bits := s.options.RandomBits; bits > 0 {
		request.Random = m.Input("random", bits)
	}
	if s.isDot() {
		request.Dot = addDotInputs(m, s.options.Dot)
		return request
	}
	own := s.Format().Width()
	for i, port := range operandPorts {
		width := s.options.OperandWidth(i)
		if width > 0 {
			request.Operands[i] = m.Input(port, own)
		}
		if width > own {
			request.Operands[i] = rtl.Cat(m.Input(port+highSuffix, width-own), request.Operands[i])
		}
	}
	return request
}

func addDotInputs(m *rtl.Module, rule format.DotRule) design.DotOperands {
	var words []rtl.Bus
	for i, port := range dotPorts(rule) {
		words = append(words, m.Input(port, rule.Signature().Operands[i].Width()))
	}
	k := rule.Terms
	operands := design.DotOperands{C: words[2*k]}
	for i := range k {
		operands.A, operands.B = rtl.Cat(words[i], operands.A), rtl.Cat(words[k+i], operands.B)
	}
	if rule.Scaled {
		operands.ScaleA, operands.ScaleB = words[2*k+1], words[2*k+2]
	}
	return operands
}

// dotPorts names the operands of a dot product, in order.
func dotPorts(rule format.DotRule) []string {
	ports := make([]string, len(rule.Signature().Operands))
	for i := range ports {
		ports[i] = (&device.Device{Dot: rule}).OperandName(i)
	}
	return ports
}

func (s Spec) addOutputs(m *rtl.Module, response design.Response) {
	if !s.Combinational() {
		m.Output("in_ready", response.Ready)
		m.Output("out_valid", response.Valid)
	}
	own := s.Format().Width()
	if s.isDot() {
		own = s.options.ResultWidth()
	}
	m.Output("result", response.Result.Low(own))
	if high := response.Result.DropLow(own); high.Width() > 0 {
		m.Output("result"+highSuffix, high)
	}
	m.Output("flags", response.Flags)
	if s.Traps() {
		m.Output("no_result", response.NoResult)
	}
}

// Pins finds the unit's ports in its netlist.
func (u *Unit) Pins() Pins {
	port := func(name string) []netlist.Net {
		return slices.Concat(u.Netlist.Port(name), u.Netlist.Port(name+highSuffix))
	}
	pins := Pins{
		Reset: port(netlist.ResetPort), InValid: port("in_valid"), OutReady: port("out_ready"),
		Op: port("op"), Mode: port("rm"), Traps: port("trap_enable"), Random: port("random"),
		InReady: port("in_ready"), OutValid: port("out_valid"),
		Result: port("result"), Flags: port("flags"), NoResult: port("no_result"),
	}
	if u.Spec.isDot() {
		return pins
	}
	for i, name := range operandPorts {
		pins.Operands[i] = port(name)
	}
	return pins
}
