// Package symbols turns an IEEE 754 unit of any radix into one with Popova's
// enhanced exception symbols: OV for a magnitude above the largest number L, UN
// for one between zero and the smallest number m, and INDET.
//
// The rule is that a result is the one symbol that is true for every value that
// the operands may stand for, else INDET. The plain unit
// computes with an end of each symbol's range in the symbol's place, and where
// that lands shows what is true of the whole range:
//
//	OV * R is OV if L * R, rounded toward zero, is L
//	UN * R is UN if m * R, rounded away from zero, is m
package symbols

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Reading is what the rule needs to know of a word, whose top bit is its sign.
type Reading struct {
	Zero, Infinite rtl.Bit
	// NaN is high for every NaN, and OV and UN for the quiet ones with those codes.
	NaN, OV, UN rtl.Bit
	// AtMostOne is high for a finite magnitude of 1 or less. Only fma asks.
	AtMostOne rtl.Bit
}

// Reader looks at a word of a plain format.
type Reader func(f format.Carrier, word rtl.Bus) Reading

// Around returns halves that add the symbols where the options ask for them.
// They add gates before and after the plain unit, and no cycle.
//
// Where a trapped result is out of range even when wrapped, the plain unit must give a NaN with that result's sign.
func Around(plain design.Halves, read Reader, rules func(design.Options) Rules) design.Halves {
	enhanced := plain
	enhanced.Compute = func(m *rtl.Module, o design.Options, request design.Request) design.Outcome {
		if !o.Symbols {
			return plain.Compute(m, o, request)
		}
		u := unit{m, o, read, rules(o)}
		request, p := u.prepare(request)
		return u.conclude(p, plain.Compute(m, u.plainOptions(), request))
	}
	enhanced.Machine = func(m *rtl.Module, o design.Options, request design.Request) design.Response {
		if !o.Symbols {
			return plain.Machine(m, o, request)
		}
		u := unit{m, o, read, rules(o)}
		// The stand-ins are told first, before the machine is there to say when it accepts.
		accepting := rtl.WireLike(m, "symbols_accepting", rtl.Low)
		var p plan
		m.While(accepting.Value, func() { request, p = u.prepare(request) })
		response := plain.Machine(m, u.plainOptions(), request)
		end := m.Aside()
		accepts, delivering := request.Valid.And(response.Ready), response.Valid.And(request.Taken)
		end()
		accepting.Set(accepts)
		leave := m.Enter("symbol_plan")
		held := rtl.RegLike(m, "plan", p)
		m.If(response.Ready, func() { held.Set(p) })
		leave()
		m.While(delivering, func() { response.Outcome = u.conclude(held.Q, response.Outcome) })
		return response
	}
	return enhanced
}

type unit struct {
	*rtl.Module
	design.Options
	read  Reader
	rules Rules
}

// side is an operation's operand or result format.
type side func(format.Op, format.Format) format.Format

// group is the operations that have one floating-point format on a side.
type group struct {
	format format.Carrier
	ops    []format.Op
}

func (u unit) groups(formatOf side) (groups []group) {
	for _, op := range u.Ops {
		f, isFloat := formatOf(op, u.Format).(format.Carrier)
		if !isFloat || slices.Contains(u.rules.Followers[MovesBits], op) {
			continue
		}
		i := slices.IndexFunc(groups, func(g group) bool { return g.format == f })
		if i < 0 {
			i, groups = len(groups), append(groups, group{format: f})
		}
		groups[i].ops = append(groups[i].ops, op)
	}
	return groups
}

// ends are the magnitudes at the ends of the symbols' ranges, without a sign bit.
type ends struct{ zero, smallest, largest, infinity rtl.Bus }

func endsOf(f format.Carrier) ends {
	nearest := func(text string, mode format.Rounding) rtl.Bus {
		word, _ := f.Parse(text, mode) // every carrier reads these
		return constant(f, word)
	}
	// A decimal zero with the greatest exponent leaves the exponent of a sum alone.
	return ends{
		zero: nearest("0e999999999", format.Up), smallest: nearest("1e-999999999", format.Up),
		largest: nearest("1e999999999", format.Down), infinity: nearest("inf", format.Up),
	}
}

func constant(f format.Format, word format.Word) rtl.Bus {
	return rtl.BigConst(f.Width()-1, word.Int())
}
