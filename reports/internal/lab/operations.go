package lab

import (
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
)

// operation names formats by their index in the unit's. Codes are text, since a number in JavaScript has only 53 bits.
type operation struct {
	Name     string    `json:"name"`
	Code     uint64    `json:"code,string"`
	Operands []operand `json:"operands"`
	Result   int       `json:"result"`
	Terms    int       `json:"terms,omitempty"` // of a dot product
}

type operand struct {
	Name    string `json:"name"`
	Format  int    `json:"format"`
	Example string `json:"example"`
}

type mode struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	Code    uint64 `json:"code,string"`
}

func (u *unit) addOperations(d *device.Device) {
	var formats []format.Format
	indexOf := func(f format.Format) int {
		if !slices.Contains(formats, f) {
			formats = append(formats, f)
		}
		return slices.Index(formats, f)
	}
	u.Operations = each(d.Operations, func(o device.Operation) operation {
		described := operation{Name: o.Op.String(), Code: o.Code, Result: indexOf(o.Result), Operands: []operand{}}
		for i, f := range o.Operands {
			described.Operands = append(described.Operands, operand{d.OperandName(i), indexOf(f), exampleOf(f, i)})
		}
		if o.Op == format.Dot {
			described.Terms = d.Dot.Terms
		}
		return described
	})
	u.Formats = each(formats, numberFormatOf)
	u.Modes = each(d.Modes, func(m device.Mode) mode { return mode{m.String(), m.Summary(), m.Code} })
	if d.Dot.Sum == format.SumAligned {
		u.Modes[0].Summary = "only a name here; the rounding is fixed by sum=aligned"
	}
}

// exampleOf returns what an operand's field holds until something else is typed.
func exampleOf(f format.Format, position int) string {
	pick := func(examples ...string) string { return examples[position%len(examples)] }
	if numberFormatOf(f).Kind == bitsKind {
		return format.Word{}.Hex(f.Width())
	}
	for _, text := range []string{pick("1.5", "0.3", "-2.25"), pick("7", "3")} {
		if _, err := f.Parse(text, format.NearestEven); err == nil {
			return text
		}
	}
	return "1"
}
