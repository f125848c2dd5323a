package control

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Core is a unit that takes its operands from a register file and writes its
// results there.
//
//	registers --+-- a, b, c --> unit --> result --+--> registers
//	literals ---+   a alone, in a move -----------+
//
// The unit's ports keep their names, so [Unit.Pins] finds them; the operands
// and out_ready are outputs. A combinational unit gains a handshake that
// answers in the same cycle. Whoever drives the core tracks which registers
// await a result.
type Core struct {
	Unit
	// Sources are the read ports, one for each operand.
	Sources []Source
	// Fetched is the first operand, as wide as a register.
	Fetched []netlist.Net
	// ResultTo addresses the register that takes the result while out_valid is high.
	ResultTo []netlist.Net
	// Move copies the first operand to the register MoveTo. There is one write
	// port, so it does nothing while out_valid is high.
	Move, MoveTo []netlist.Net
}

// Source chooses an operand: Literal while IsLiteral is high, else the addressed Register.
type Source struct{ Register, IsLiteral, Literal []netlist.Net }

// Registers is the shape of a core's register file.
type Registers struct {
	Count     int
	Width     int // at least the format's; wider results lose their high bits
	ReadPorts int // 1 to 3; operands past the last port are zero
	// Names are identifiers for the first registers, to show in waveforms.
	Names []string
}

// BuildCore elaborates the unit together with a register file.
func (s Spec) BuildCore(shape Registers) (*Core, error) {
	shape.Width = max(shape.Width, s.Format().Width())
	shape.ReadPorts = min(max(shape.ReadPorts, 1), len(operandPorts))
	n, err := rtl.Build("fpu", func(m *rtl.Module) { s.describeCore(m, shape) })
	if err != nil {
		return nil, err
	}
	core := &Core{
		Unit:    Unit{Spec: s, Netlist: n},
		Fetched: n.Port("fetched"), ResultTo: n.Port("result_to"), Move: n.Port("move"), MoveTo: n.Port("move_to"),
	}
	for _, port := range operandPorts[:shape.ReadPorts] {
		core.Sources = append(core.Sources, Source{
			Register: n.Port(port + "_register"), IsLiteral: n.Port(port + "_is_literal"), Literal: n.Port(port + "_literal"),
		})
	}
	return core, nil
}

type writePort struct {
	Enable        rtl.Bit
	Address, Data rtl.Bus
}

func (s Spec) describeCore(m *rtl.Module, shape Registers) {
	fit := func(value rtl.Bus, width int) rtl.Bus { return value.ZeroExtend(max(width, value.Width())).Low(width) }

	request := design.Request{Valid: m.InputBit("in_valid"), Taken: rtl.High}
	request.Op, request.Mode = m.Input("op", design.OpBits), m.Input("rm", design.ModeBits)
	request.Traps = rtl.Zeros(design.FlagBits)
	if s.Traps() {
		request.Traps = m.Input("trap_enable", design.FlagBits)
	}
	addressBits := datapath.AddressBits(shape.Count)

	var addresses []rtl.Bus
	for _, port := range operandPorts[:shape.ReadPorts] {
		addresses = append(addresses, m.Input(port+"_register", addressBits))
	}
	leave := m.Enter("register_file")
	file := datapath.NewRegisterFile(m, shape.Count, shape.Width, shape.Names...)
	write := rtl.WireLike(m, "write", writePort{Address: rtl.Zeros(addressBits), Data: rtl.Zeros(shape.Width)})
	m.If(write.Value.Enable, func() { file.Write(write.Value.Address, write.Value.Data) })
	fetched := [3]rtl.Bus{rtl.Zeros(1), rtl.Zeros(1), rtl.Zeros(1)}
	for i, address := range addresses {
		fetched[i] = file.Read(address)
	}
	leave()

	own := s.Format().Width()
	for i, port := range operandPorts {
		if i < shape.ReadPorts {
			fetched[i] = rtl.Choose(m.InputBit(port+"_is_literal"), m.Input(port+"_literal", shape.Width), fetched[i])
		}
		if width := s.options.OperandWidth(i); width > 0 {
			request.Operands[i] = fit(fetched[i], width)
			m.Output(port, request.Operands[i].Low(own))
			if width > own {
				m.Output(port+highSuffix, request.Operands[i].DropLow(own))
			}
		}
	}
	m.Output("fetched", fetched[0])
	m.Output("out_ready", request.Taken)

	response := s.family.Build(m, s.options, request)
	s.addOutputs(m, response)
	if s.Combinational() {
		response.Valid = request.Valid
		m.Output("in_ready", rtl.High)
		m.Output("out_valid", response.Valid)
	}

	write.Set(rtl.Choose(response.Valid,
		writePort{response.NoResult.Not(), m.Input("result_to", addressBits), fit(response.Result, shape.Width)},
		writePort{m.InputBit("move"), m.Input("move_to", addressBits), fetched[0]}))
}
