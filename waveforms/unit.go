package waveforms

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
)

// unitView reads a unit's ports as operations, numbers and flags.
type unitView struct {
	control.Pins
	format format.Format
	// inFlight holds the accepted operations, since a result's format depends on its operation.
	inFlight              []format.Op
	answered              format.Format // of the last result; nil if there is none
	results, mostOperands int
	// While the unit works its ports may show the next request, or nothing. The
	// decoded views show the last request that it accepted, and its last result.
	request, response latch
}

// findUnit returns nil unless the netlist has a unit's ports, as a [control.Core] has too.
func findUnit(n *netlist.Netlist, f format.Format) *unitView {
	if f == nil {
		return nil
	}
	u := &unitView{Pins: (&control.Unit{Netlist: n}).Pins(), format: f}
	if len(u.Op) == 0 || len(u.Result) < u.format.Width() {
		return nil
	}
	// A combinational unit has no handshake, so its latches are always open.
	u.request = newLatch(n, slices.Concat(u.InValid, u.InReady), u.Op, u.Mode, slices.Concat(u.Operands[:]...))
	u.response = newLatch(n, u.OutValid, u.Result, u.Flags)
	return u
}

// outputs reports whether a register only holds the result or the flags, which have rows of their own.
func (u *unitView) outputs(register *variable) bool {
	return u != nil && !slices.ContainsFunc(register.nets, func(net netlist.Net) bool {
		return !slices.Contains(u.Result, net) && !slices.Contains(u.Flags, net) && net > netlist.One
	})
}

func (u *unitView) variables(reals bool) (all []*variable) {
	add := func(g group, r role, v *variable) {
		v.group, v.role, v.latch = g, r, &u.request
		if g == resultGroup {
			v.latch, v.restless = &u.response, true
		}
		all = append(all, v)
	}
	add(controlGroup, headline, text("op_name", u.Op, func(p sim.Probe) string { return cmp.Or(u.offered(p).String(), "?") }))
	add(controlGroup, field, text("rm_name", u.Mode, func(p sim.Probe) string {
		if mode := format.Rounding(read(p, u.Mode)[0]); slices.Contains(format.Roundings(), mode) {
			return mode.String()
		}
		return "?"
	}))
	for i, nets := range u.Operands {
		formatOf := func(p sim.Probe) format.Format { return u.offered(p).Operand(u.format) }
		for _, v := range u.number("abc"[i:i+1], nets, u.Op, formatOf, reals) {
			v.operand = i + 1
			add(datapathGroup, v.role, v)
		}
	}
	for _, v := range u.number("result", u.Result, slices.Concat(u.Op, u.NoResult), func(sim.Probe) format.Format { return u.resultFormat(u.response.Probe) }, reals) {
		add(resultGroup, v.role, v)
	}
	add(resultGroup, headline, text("flag_names", u.Flags, func(p sim.Probe) string {
		if !u.response.open && u.results == 0 {
			return ""
		}
		return format.Flags(read(p, u.Flags)[0]).String()
	}))
	return all
}

// number returns the views of an operand or a result. Its format depends on
// other nets too, and is nil while it holds nothing.
func (u *unitView) number(name string, nets, others []netlist.Net, formatOf func(sim.Probe) format.Format, reals bool) []*variable {
	if len(nets) < u.format.Width() {
		return nil
	}
	view := func(suffix, nothing string, show func(format.Format, format.Word) string) *variable {
		return text(name+suffix, slices.Concat(nets, others), func(p sim.Probe) string {
			if f := formatOf(p); f != nil {
				return show(f, read(p, nets[:min(len(nets), f.Width())]))
			}
			return nothing
		})
	}
	views := []*variable{view("_value", "", format.Format.Text)}
	views[0].role = headline
	if reals {
		v := view("_real", "0", realText)
		v.kind, v.width, v.role = realKind, 64, field
		views = append(views, v)
	}
	for _, f := range u.format.Fields() {
		v := bus(name+"_"+f.Name, nets[f.Low:f.Low+f.Width])
		v.role = field
		views = append(views, v)
	}
	return views
}

func (u *unitView) offered(p sim.Probe) format.Op { return format.Op(read(p, u.Op)[0]) }

func (u *unitView) resultFormat(p sim.Probe) format.Format {
	switch {
	case !u.response.on(p).open:
		return u.answered
	case read(p, u.NoResult)[0] != 0:
		return nil
	case len(u.inFlight) == 0:
		return u.offered(p).Result(u.format)
	}
	return u.inFlight[0].Result(u.format)
}

// follow tracks the handshake at an edge.
func (u *unitView) follow(p sim.Probe) {
	// Only a unit that was clocked too fast accepts this many without an answer.
	const mostInFlight = 1024
	if u.request.clock(p) && len(u.inFlight) < mostInFlight {
		u.inFlight = append(u.inFlight, u.offered(p))
		u.mostOperands = max(u.mostOperands, u.offered(p).Arity())
	}
	if u.response.clock(p) {
		u.answered, u.results = u.resultFormat(p), u.results+1
		if len(u.inFlight) > 0 && (len(u.OutReady) == 0 || p.Bit(u.OutReady[0])) {
			u.inFlight = slices.Delete(u.inFlight, 0, 1)
		}
	}
	if read(p, u.Reset)[0] != 0 {
		u.inFlight = nil
	}
}

func read(p sim.Probe, nets []netlist.Net) (word format.Word) {
	for i, net := range nets {
		if p.Bit(net) {
			word[i/64] |= 1 << (i % 64)
		}
	}
	return word
}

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
