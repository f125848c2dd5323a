package control

import (
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// coreBuilder describes the gates of a [Core].
type coreBuilder struct {
	*rtl.Module
	inner *device.Device
	shape Registers
	core  *Core

	taken  map[string]bool         // the names in the top module
	driven map[netlist.Net]rtl.Bit // the device's inputs that the core drives
	wanted []wantedNets
}

// wantedNets is a value whose nets are to be noted, once elaboration has numbered them.
type wantedNets struct {
	to    *[]netlist.Net
	value rtl.Bus
}

type writePort struct {
	Enable        rtl.Bit
	Address, Data rtl.Bus
}

func newCoreBuilder(d *device.Device, shape Registers, core *Core) *coreBuilder {
	b := &coreBuilder{inner: d, shape: shape, core: core, taken: map[string]bool{}, driven: map[netlist.Net]rtl.Bit{}}
	n := d.Netlist
	for _, port := range slices.Concat(n.Inputs, n.Outputs) {
		b.taken[port.Name] = true
	}
	take := func(module netlist.ModuleID, name string) { b.taken[name] = b.taken[name] || module == netlist.Top }
	for _, module := range n.Modules[1:] {
		take(module.Parent, module.Name)
	}
	for _, signal := range n.Signals {
		take(signal.Module, signal.Name)
	}
	for _, fsm := range n.FSMs {
		take(fsm.Module, fsm.Name)
	}
	return b
}

func (b *coreBuilder) describe(m *rtl.Module) {
	b.Module = m
	ports, addressBits := &b.inner.Ports, datapath.AddressBits(b.shape.Count)

	leave := m.Enter(b.unique("register_file"))
	file := datapath.NewRegisterFile(m, b.shape.Count, b.shape.Width, b.shape.Names...)
	write := rtl.WireLike(m, "write", writePort{Address: rtl.Zeros(addressBits), Data: rtl.Zeros(b.shape.Width)})
	m.If(write.Value.Enable, func() { file.Write(write.Value.Address, write.Value.Data) })
	fetched := make([]rtl.Bus, max(b.shape.ReadPorts, len(ports.Operands)))
	for i := range b.core.Sources {
		fetched[i] = file.Read(b.input(b.operandName(i)+"_register", addressBits, &b.core.Sources[i].Register))
	}
	leave()

	for i := range b.core.Sources {
		source, name := &b.core.Sources[i], b.operandName(i)
		isLiteral := b.input(name+"_is_literal", 1, &source.IsLiteral).Top()
		fetched[i] = rtl.Choose(isLiteral, b.input(name+"_literal", b.shape.Width, &source.Literal), fetched[i])
	}
	for i, operand := range ports.Operands {
		b.drive(operand, fetched[i])
	}
	b.drive(ports.OutReady, rtl.Repeat(rtl.High, len(ports.OutReady.Nets)))
	b.output("fetched", fetched[0], &b.core.Fetched)

	valueOf := m.Instance(b.inner.Netlist, b.connect)
	for _, port := range b.inner.Netlist.Outputs {
		m.Output(port.Name, valueOf(port.Nets))
	}
	b.wantRoles(valueOf)
	read := func(port device.Port) rtl.Bus { return valueOf(port.Nets).Xor(inversionOf(port)) }

	write.Set(rtl.Choose(b.answered(read),
		writePort{read(ports.NoResult).IsZero(), b.input("result_to", addressBits, &b.core.ResultTo), fit(read(ports.Result), b.shape.Width)},
		writePort{b.input("move", 1, &b.core.Move).Top(), b.input("move_to", addressBits, &b.core.MoveTo), fetched[0]}))

	// Elaboration renumbers nets and tells only of those on ports, so these pass through one, which locate removes.
	var all []rtl.Value
	for _, w := range slices.Backward(b.wanted) {
		all = append(all, w.value)
	}
	m.Output(b.unique("wanted"), rtl.Cat(all...))
}

// locate notes the nets that were wanted.
func (b *coreBuilder) locate(n *netlist.Netlist) {
	last := len(n.Outputs) - 1
	nets := n.Outputs[last].Nets
	n.Outputs = n.Outputs[:last]
	for _, w := range b.wanted {
		*w.to, nets = append([]netlist.Net(nil), nets[:w.value.Width()]...), nets[w.value.Width():]
	}
}

func (b *coreBuilder) wantRoles(valueOf func([]netlist.Net) rtl.Bus) {
	p := &b.core.device.Ports
	p.Operands = slices.Clone(p.Operands)
	roles := []*device.Port{&p.Reset, &p.Tied, &p.Op, &p.Mode, &p.Random, &p.Traps, &p.Result, &p.Flags, &p.NoResult, &p.InValid, &p.InReady, &p.OutValid, &p.OutReady}
	for i := range p.Operands {
		roles = append(roles, &p.Operands[i])
	}
	for _, role := range roles {
		b.wanted = append(b.wanted, wantedNets{&role.Nets, valueOf(role.Nets)})
	}
}

// answered is high in the cycle in which a result is to be written.
func (b *coreBuilder) answered(read func(device.Port) rtl.Bus) rtl.Bit {
	if b.inner.Protocol.Kind != device.Handshake {
		return b.addHandshake(read)
	}
	valid := read(b.inner.Ports.OutValid).All()
	if !b.inner.Protocol.Overlaps {
		valid = valid.And(b.input("awaited", 1, &b.core.Awaited).Top())
	}
	return valid
}

// addHandshake gives a device of fixed latency the signals that it lacks, and returns out_valid.
func (b *coreBuilder) addHandshake(read func(device.Port) rtl.Bus) rtl.Bit {
	own, ports := &b.inner.Ports, &b.core.device.Ports
	valid := read(own.InValid).All().And(read(own.InReady).All())
	if len(own.InValid.Nets) == 0 {
		valid = valid.And(b.input("in_valid", 1, &ports.InValid.Nets).Top())
	}
	if len(own.InReady.Nets) == 0 {
		b.output("in_ready", rtl.High.Bus(), &ports.InReady.Nets)
	}
	if latency := latencyOf(b.inner); latency > 0 {
		stages := b.Reg(b.unique("in_flight"), latency)
		stages.Set(rtl.Cat(stages.Q.DropHigh(1), valid))
		valid = stages.Q.Top()
	}
	ports.OutValid = device.Port{}
	b.output("out_valid", valid.Bus(), &ports.OutValid.Nets)
	if len(own.OutReady.Nets) == 0 {
		b.output("out_ready", rtl.High.Bus(), &ports.OutReady.Nets)
	}
	return valid
}

func latencyOf(d *device.Device) int {
	if d.Protocol.Kind == device.FixedLatency {
		return d.Protocol.Latency
	}
	return 0
}

// drive puts a value on one of the device's roles.
func (b *coreBuilder) drive(role device.Port, value rtl.Bus) {
	levels := fit(value, len(role.Nets)).Xor(inversionOf(role))
	for i, net := range role.Nets {
		b.driven[net] = levels.Bit(i)
	}
}

// connect leaves an input of the device an input of the core, unless the core drives
// some of it. It is then an output, and any other bits of it come from a port of their own.
func (b *coreBuilder) connect(port netlist.Port) rtl.Bus {
	free := slices.DeleteFunc(slices.Clone(port.Nets), func(net netlist.Net) bool {
		_, driven := b.driven[net]
		return driven
	})
	if len(free) == len(port.Nets) {
		return b.Input(port.Name, len(free))
	}
	if len(free) > 0 {
		rest := b.Input(b.unique(port.Name+"_rest"), len(free))
		for i, net := range free {
			b.driven[net] = rest.Bit(i)
		}
	}
	value := rtl.BusOf(len(port.Nets), func(i int) rtl.Bit { return b.driven[port.Nets[i]] })
	b.Output(port.Name, value)
	return value
}

func (b *coreBuilder) input(name string, width int, nets *[]netlist.Net) rtl.Bus {
	value := b.Input(b.unique(name), width)
	b.wanted = append(b.wanted, wantedNets{nets, value})
	return value
}

func (b *coreBuilder) output(name string, value rtl.Bus, nets *[]netlist.Net) {
	b.Output(b.unique(name), value)
	b.wanted = append(b.wanted, wantedNets{nets, value})
}

// unique returns a name for something that the core adds, which gives way to the device's own.
func (b *coreBuilder) unique(name string) string {
	for b.taken[name] {
		name = "core_" + name
	}
	b.taken[name] = true
	return name
}

func (b *coreBuilder) operandName(i int) string {
	if i < len(b.inner.Ports.Operands) {
		return b.inner.OperandName(i)
	}
	return operandPorts[i]
}

func inversionOf(port device.Port) rtl.Bus {
	return rtl.BusOf(len(port.Nets), func(i int) rtl.Bit { return rtl.ConstBit(port.Inverted.Bit(i)) })
}

func fit(value rtl.Bus, width int) rtl.Bus {
	return value.ZeroExtend(max(width, value.Width())).Low(width)
}
