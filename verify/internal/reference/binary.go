package reference

import (
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// binaryCase is a case on binary formats and integers. The references make RISC-V's choices where IEEE 754 leaves one.
type binaryCase struct {
	destination // its format is that of the result, if that is binary
	*format.Signature
	words format.Case
	x     []number
}

func (m *Model) inBinary(rules Rules) bool {
	o := operations[m.Op]
	if o == nil || !o.fits(m.Signature) {
		return false
	}
	for _, f := range formatsOf(m.Signature) {
		if f, ok := f.(format.IEEE); ok {
			m.mixed = append(m.mixed, f)
		}
	}
	if !slices.ContainsFunc(m.mixed, func(f format.IEEE) bool { return f != m.mixed[0] }) {
		m.mixed = nil
	}
	if rules.isPlain() && (m.mixed == nil || o.converts) {
		m.fast = newFast(o, m.Signature, rules.Tininess)
	}
	to, _ := m.Result.(format.IEEE)
	m.draw, m.compute = o.draw, func(c format.Case) format.Outcome {
		x := make([]number, len(m.Operands))
		for i, f := range m.Operands {
			c.Operands[i] = rules.flushed(f, c.Operands[i])
			x[i] = decode(f, c.Operands[i])
		}
		return o.exact(binaryCase{rules.destination(to, &c), &m.Signature, c, x})
	}
	return true
}

func isBinary(f format.Format) bool {
	_, ok := f.(format.IEEE)
	return ok
}

func takesBinary(s format.Signature) bool {
	return !slices.ContainsFunc(s.Operands, func(f format.Format) bool { return !isBinary(f) })
}

func allBinary(s format.Signature) bool { return takesBinary(s) && isBinary(s.Result) }

// onNumbers gives a NaN if any operand is one, and leaves the other cases to compute.
func onNumbers(compute func(d destination, x []number) format.Outcome) func(binaryCase) format.Outcome {
	return func(c binaryCase) format.Outcome {
		if slices.ContainsFunc(c.x, number.isNaN) {
			return c.propagate(c.x...)
		}
		return compute(c.destination, c.x)
	}
}

// propagate is the outcome where an operand is a NaN. A format that has none can only raise invalid.
func (d destination) propagate(x ...number) format.Outcome {
	invalid := slices.ContainsFunc(x, number.isSignaling) || d.Specials == format.AllFinite
	return format.Outcome{Result: d.nan(), Flags: flagIf(invalid, format.Invalid)}
}
