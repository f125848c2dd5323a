package waveforms

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/driver"
)

// mostWithFields is the most operands whose fields get rows in GTKWave without being asked for.
const mostWithFields = 5

// unitView reads a device's ports as operations, numbers and flags.
type unitView struct {
	*device.Device
	monitor *driver.Monitor
	// inFlight holds the result's format for each accepted operation.
	inFlight              []format.Format
	answered              format.Format // of the last result; nil if there is none
	results, mostOperands int
	// While the device works its ports may show the next request, or nothing. The
	// decoded views show the last request that it accepted, and its last result.
	request, response latch
}

func newUnitView(d *device.Device) *unitView {
	u, p := &unitView{Device: d, monitor: driver.NewMonitor(d)}, &d.Ports
	accepts := func(probe sim.Probe) bool { return u.monitor.Peek(probe.Bit).Accepted }
	answers := func(probe sim.Probe) bool { return u.monitor.Peek(probe.Bit).Answered }
	u.request = newLatch(d, accepts, append([]device.Port{p.Op, p.Mode, p.Random}, p.Operands...)...)
	u.response = newLatch(d, answers, p.Result, p.Flags)
	return u
}

// handshakeOrder numbers the handshake's ports from 1, as an operation meets them. Any other has 0.
func (u *unitView) handshakeOrder(port netlist.Port) int {
	p := &u.Ports
	// Ports may share a net, as a constant, and the catalogue's names then tell them apart.
	if i := slices.Index([]string{"in_valid", "in_ready", "out_valid", "out_ready"}, port.Name); i >= 0 || u.Origin == nil {
		return 1 + i
	}
	return 1 + slices.IndexFunc([]device.Port{p.InValid, p.InReady, p.OutValid, p.OutReady}, func(role device.Port) bool {
		return len(port.Nets) == 1 && port.Nets[0] > netlist.One && slices.Contains(role.Nets, port.Nets[0])
	})
}

// outputs reports whether a register only holds the result or the flags, which have rows of their own.
func (u *unitView) outputs(register *variable) bool {
	return u != nil && !slices.ContainsFunc(register.nets, func(net netlist.Net) bool {
		return !slices.Contains(u.response.nets, net) && net > netlist.One
	})
}

func (u *unitView) variables(reals bool) (all []*variable) {
	p := &u.Ports
	add := func(g group, l *latch, variables ...*variable) {
		for _, v := range variables {
			v.group, v.latch, v.restless = g, l, l == &u.response
			all = append(all, v)
		}
	}
	add(controlGroup, &u.request, text("op_name", p.Op.Nets, u.opName).as(headline))
	for _, view := range u.Views {
		place := map[device.Role]struct {
			group
			*latch
		}{
			device.RequestControl: {controlGroup, &u.request}, device.RequestData: {datapathGroup, &u.request},
			device.Register: {datapathGroup, nil}, device.ResultData: {resultGroup, &u.response}, device.Status: {resultGroup, nil},
		}[view.Role]
		add(place.group, place.latch, variablesOf(view, reals)...)
	}
	if u.Views == nil {
		add(controlGroup, &u.request, text("rm_name", p.Mode.Nets, u.modeName).as(field))
		if len(p.Random.Nets) > 0 {
			add(controlGroup, &u.request, bus("random_bits", p.Random.Nets).as(headline))
		}
		for i := range p.Operands {
			add(datapathGroup, &u.request, u.operand(i, reals)...)
		}
		formatOf := func(sim.Probe) format.Format { return u.resultFormat(u.response.Probe) }
		add(resultGroup, &u.response, number("result", p.Result, slices.Concat(p.Op.Nets, p.NoResult.Nets), formatOf, reals)...)
		add(resultGroup, &u.response, fields("result", p.Result.Nets, u.usual(func(o device.Operation) format.Format { return o.Result }))...)
	}
	if len(p.Flags.Nets) > 0 {
		add(resultGroup, &u.response, text("flag_names", p.Flags.Nets, u.flagNames).as(headline))
	}
	return all
}

func variablesOf(view device.View, reals bool) []*variable {
	switch {
	case view.Format != nil:
		variables := number(view.Name, device.Port{Nets: view.Nets}, nil, func(sim.Probe) format.Format { return view.Format }, reals)
		for _, v := range variables {
			v.role = headline
		}
		return variables
	case view.Text != nil:
		return []*variable{text(view.Name, view.Nets, func(p sim.Probe) string { return view.Text(read(p, view.Nets)) }).as(headline)}
	}
	return []*variable{bus(view.Name, view.Nets).as(headline)}
}

func (u *unitView) operand(i int, reals bool) []*variable {
	port, name := u.Ports.Operands[i], u.OperandName(i)
	in := func(o device.Operation) format.Format {
		if len(o.Operands) == 0 {
			return u.Format
		}
		return o.Operands[min(i, len(o.Operands)-1)]
	}
	formatOf := func(p sim.Probe) format.Format { return in(u.offered(p)) }
	views := append(number(name, port, u.Ports.Op.Nets, formatOf, reals), fields(name, port.Nets, u.usual(in))...)
	for _, v := range views {
		// The fields of a long dot product would crowd out all else.
		if v.operand = i + 1; v.role == field && len(u.Ports.Operands) > mostWithFields {
			v.role = detail
		}
	}
	return views
}

// usual returns the format whose fields are shown of a port: the one that all operations give it, or else the device's.
func (u *unitView) usual(formatIn func(device.Operation) format.Format) format.Format {
	first := formatIn(u.Operations[0])
	if u.Origin == nil && u.Dot.Terms == 0 || slices.ContainsFunc(u.Operations, func(o device.Operation) bool { return formatIn(o) != first }) {
		return u.Format
	}
	return first
}

// number returns the views of a port's value. Its format depends on other nets too, and is nil while it holds nothing.
func number(name string, port device.Port, others []netlist.Net, formatOf func(sim.Probe) format.Format, reals bool) []*variable {
	view := func(suffix, nothing string, show func(format.Format, format.Word) string) *variable {
		return text(name+suffix, slices.Concat(port.Nets, others), func(p sim.Probe) string {
			if f := formatOf(p); f != nil {
				return show(f, device.Port{Nets: port.Nets[:min(len(port.Nets), f.Width())], Inverted: port.Inverted}.Read(p.Bit))
			}
			return nothing
		})
	}
	views := []*variable{view("_value", "", format.Format.Text).as(headline)}
	if reals {
		v := view("_real", "0", realText).as(field)
		v.kind, v.width = realKind, 64
		views = append(views, v)
	}
	return views
}

func fields(name string, nets []netlist.Net, f format.Format) (views []*variable) {
	for _, part := range f.Fields() {
		if len(nets) >= f.Width() {
			views = append(views, bus(name+"_"+part.Name, nets[part.Low:part.Low+part.Width]).as(field))
		}
	}
	return views
}

// offered returns the operation whose code is on the port. For any other code it has no operands.
func (u *unitView) offered(p sim.Probe) device.Operation {
	code := u.Ports.Op.Read(p.Bit)[0]
	if i := slices.IndexFunc(u.Operations, func(o device.Operation) bool { return o.Code == code }); i >= 0 {
		return u.Operations[i]
	}
	return device.Operation{Signature: format.Signature{Result: u.Format}}
}

func (u *unitView) opName(p sim.Probe) string {
	switch operation := u.offered(p); {
	case operation.Operands != nil:
		return operation.Op.String()
	case !u.request.open && u.mostOperands == 0: // nothing has been accepted yet
		return ""
	}
	return "?"
}

func (u *unitView) modeName(p sim.Probe) string {
	code := u.Ports.Mode.Read(p.Bit)[0]
	if i := slices.IndexFunc(u.Modes, func(m device.Mode) bool { return m.Code == code }); i >= 0 {
		return u.Modes[i].String()
	}
	return "?"
}

func (u *unitView) flagNames(p sim.Probe) string {
	if !u.response.open && u.results == 0 {
		return ""
	}
	return format.Flags(u.Ports.Flags.Read(p.Bit)[0]).String()
}

func (u *unitView) resultFormat(p sim.Probe) format.Format {
	switch {
	case !u.response.on(p).open:
		return u.answered
	case u.Ports.NoResult.Read(p.Bit)[0] != 0:
		return nil
	case len(u.inFlight) == 0:
		return u.offered(p).Result
	}
	return u.inFlight[0]
}

// follow tracks the protocol at an edge.
func (u *unitView) follow(p sim.Probe) {
	// Only a device that was clocked too fast accepts this many without an answer.
	const mostInFlight = 1024
	if u.request.clock(p) && len(u.inFlight) < mostInFlight {
		operation := u.offered(p)
		u.inFlight, u.mostOperands = append(u.inFlight, operation.Result), max(u.mostOperands, len(operation.Operands))
	}
	if u.response.clock(p) {
		u.answered, u.results = u.resultFormat(p), u.results+1
	}
	if u.monitor.Clock(p.Bit).Delivered && len(u.inFlight) > 0 {
		u.inFlight = slices.Delete(u.inFlight, 0, 1)
	}
	if u.Ports.Reset.Read(p.Bit)[0] != 0 {
		u.inFlight = nil
	}
}

func read(p sim.Probe, nets []netlist.Net) format.Word { return device.Port{Nets: nets}.Read(p.Bit) }

// realText returns the nearest float64, as a VCD spells it.
func realText(f format.Format, word format.Word) string {
	value, x := f.Value(word), math.Inf(1)
	switch {
	case value.Class == format.QuietNaN || value.Class == format.SignalingNaN:
		return "nan"
	case value.Class == format.Finite && value.Radix == 2:
		x, _ = new(big.Float).SetMantExp(new(big.Float).SetInt(value.Coefficient), int(value.Exponent)).Float64()
	case value.Class == format.Finite:
		x, _ = strconv.ParseFloat(fmt.Sprintf("%ve%d", value.Coefficient, value.Exponent), 64) // infinite if out of range
	}
	if value.Negative {
		x = -x
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
