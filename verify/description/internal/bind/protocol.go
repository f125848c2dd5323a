package bind

import (
	"cmp"
	"fmt"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/description/internal/sheet"
)

const (
	// defaultLimit lets a serial shifter cross the whole range of binary64 twice.
	defaultLimit       = 5000
	defaultResetCycles = 2
	// spareCycles is what a design with no handshake gets beyond its latency.
	spareCycles = 16
)

func given[T any](value *T, otherwise T) T { return *cmp.Or(value, &otherwise) }

// protocol fills in the reset, the handshake and the timing.
func (w *wiring) protocol(d *device.Device) {
	p := &d.Ports
	p.Reset = w.signal(sheet.Reset, true)
	p.InValid, p.InReady = w.strobes(sheet.InValid, true), w.strobes(sheet.InReady, false)
	p.OutValid, p.OutReady = w.signal(sheet.OutValid, false), w.signal(sheet.OutReady, true)
	if w.has(sheet.Busy) {
		p.OutValid = w.signal(sheet.Busy, false)
		p.OutValid.Inverted[0] ^= 1
	}
	w.checkHandshake(d)

	takesOneAtATime := w.DoneDelay > 0 || w.HoldStart || w.ResetEach || w.has(sheet.Busy)
	d.Protocol = device.Protocol{Overlaps: true, DoneDelay: w.DoneDelay, HoldsStart: w.HoldStart, Limit: spareCycles}
	switch _, flops := d.Netlist.Size(); {
	case len(p.OutValid.Nets) > 0:
		d.Protocol.Kind, d.Protocol.Limit = device.Handshake, defaultLimit+w.DoneDelay
		d.Protocol.Overlaps = given(w.Pipelined, w.has(sheet.InReady) && !takesOneAtATime)
	case w.Latency != nil && flops == 0 && *w.Latency > 0:
		w.fail(w.Line("latency"), "the design has no registers; leave out latency")
	case w.Latency != nil && flops > 0:
		d.Protocol.Kind, d.Protocol.Latency, d.Protocol.Limit = device.FixedLatency, *w.Latency, *w.Latency+spareCycles
		d.Protocol.Overlaps = given(w.Pipelined, !takesOneAtATime)
	case flops > 0:
		w.fail(w.Line("ports"), "the design has registers, but nothing says when its result is there; give latency above the first table, or out_valid in [ports]")
	}
	if takesOneAtATime && d.Protocol.Overlaps {
		w.fail(w.Line("pipelined", "done_delay", "hold_start", "reset_each", "ports"),
			"done_delay, hold_start, reset_each and busy are for a clocked design that is not pipelined")
	}
	if d.Protocol.Kind == device.Handshake {
		d.Protocol.Limit = given(w.CycleLimit, d.Protocol.Limit)
	}
	if w.ResetEach && w.err == nil {
		resetBeforeEach(d)
	}
	if len(p.Reset.Nets) > 0 && d.Protocol.Kind != device.Combinational {
		d.Protocol.ResetCycles = defaultResetCycles
	}
	d.Protocol.ResetCycles = given(w.ResetCycles, d.Protocol.ResetCycles)
}

// strobes are listed in the operands' order.
func (w *wiring) strobes(role sheet.Role, isInput bool) device.Port {
	port := w.join(role, w.Ports[role], isInput)
	if len(port.Nets) != len(w.Ports[role]) {
		w.wrongSize(role, port, "each strobe is 1")
	}
	return port
}

func (w *wiring) checkHandshake(d *device.Device) {
	valid, ready := len(d.Ports.InValid.Nets), len(d.Ports.InReady.Nets)
	answers := w.has(sheet.OutValid) || w.has(sheet.Busy)
	refuse := func(wrong bool, key, text string) {
		if wrong {
			w.fail(w.Line(key), "%s", text)
		}
	}
	refuse(w.Latency != nil && (answers || ready > 0 || w.has(sheet.OutReady)), "latency",
		"latency is given together with a handshake; leave out one of them")
	refuse(w.has(sheet.Busy) && w.has(sheet.OutValid), "ports.busy",
		`busy stands in place of out_valid; beside it, write in_ready = "!NAME"`)
	refuse(!answers && ready > 0, "ports.in_ready", "in_ready needs out_valid")
	refuse(!answers && w.has(sheet.OutReady), "ports.out_ready", "out_ready needs out_valid")
	refuse(!answers && w.DoneDelay > 0, "done_delay", "done_delay needs out_valid or busy")
	refuse(valid > 1 && d.Dot.Terms > 0, "ports.in_valid", "a dot product takes one in_valid")
	refuse(valid > 1 && valid != len(d.Ports.Operands), "ports.in_valid",
		fmt.Sprintf("in_valid lists %d strobes; give one, or one for each operand", valid))
	refuse(ready > 0 && ready != max(valid, 1), "ports.in_ready", "in_ready must list as many ports as in_valid")
	refuse(w.HoldStart && valid != 1, "hold_start", "hold_start needs one in_valid")
	refuse(w.ResetEach && (!w.has(sheet.Reset) || valid > 1), "reset_each", "reset_each needs a reset, and at most one in_valid")
}

// resetBeforeEach makes the reset the first strobe of each operation.
func resetBeforeEach(d *device.Device) {
	p := &d.Ports
	start, ready := p.InValid, p.InReady
	p.InValid, p.Reset, p.InReady = p.Reset, device.Port{}, device.Port{}
	if len(start.Nets) == 0 {
		return
	}
	p.InValid, d.Protocol.ResetsFirst = withBit(p.InValid, start.Nets[0], start.Inverted.Bit(0)), true
	if len(ready.Nets) > 0 {
		p.InReady = withBit(device.Port{Nets: []netlist.Net{netlist.One}}, ready.Nets[0], ready.Inverted.Bit(0))
	}
}
