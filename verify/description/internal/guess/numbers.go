package guess

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/description/internal/bind"
)

// bit is one bit of a port.
type bit struct {
	pin   *bind.Pin
	index int
}

func (b bit) net() netlist.Net { return b.pin.Nets[b.index] }

// bus is bits of any ports, the lowest first.
type bus []bit

func busOf(pins ...*bind.Pin) (b bus) {
	for _, pin := range pins {
		for i := range pin.Nets {
			b = append(b, bit{pin, i})
		}
	}
	return b
}

// runs cuts a bus where it passes from one port, or part of one, to another.
func (b bus) runs() (runs []bus) {
	for start, end := 0, 1; start < len(b); end++ {
		if end == len(b) || b[end] != (bit{b[end-1].pin, b[end-1].index + 1}) {
			runs, start = append(runs, b[start:end]), end
		}
	}
	return runs
}

// names lists the parts as a description does, the highest first.
func (b bus) names() (names []string) {
	for _, run := range slices.Backward(b.runs()) {
		names = append(names, run[0].pin.Slice(run[0].index, len(run)))
	}
	return names
}

func (b bus) has(pin *bind.Pin) bool {
	return slices.ContainsFunc(b, func(b bit) bool { return b.pin == pin })
}

// number is a port, or several, that may carry an operand or a result.
type number struct {
	bus
	// own is its width, less any extension for the numbers of other formats.
	own int
	// exponent is the width of that field, if it is a port of its own.
	exponent int
}

// numbersOf joins the ports that are parts of one number, and leaves the others as they are.
func numbersOf(pins []*bind.Pin) (numbers []number) {
	var used bus
	for _, pin := range pins {
		if n, ok := fromFields(pin, pins); ok {
			numbers, used = append(numbers, n), append(used, n.bus...)
		} else if i := slices.IndexFunc(pins, func(p *bind.Pin) bool { return p.Name == pin.Name+"_high" }); i >= 0 {
			numbers, used = append(numbers, number{bus: busOf(pin, pins[i]), own: len(pin.Nets)}), append(used, busOf(pins[i])...)
		} else {
			numbers = append(numbers, number{bus: busOf(pin), own: len(pin.Nets)})
		}
	}
	return slices.DeleteFunc(numbers, func(n number) bool { return len(n.runs()) == 1 && used.has(n.bus[0].pin) })
}

// fromFields finds the exponent and the sign that go with a fraction.
func fromFields(fraction *bind.Pin, pins []*bind.Pin) (number, bool) {
	stem := func(pin *bind.Pin, field hint) string {
		name := digitsApart.ReplaceAllString(words(pin.Name), "${1}_$2")
		if !field.MatchString(name) {
			return "?" + pin.Name
		}
		return strings.Trim(field.ReplaceAllString(name, "_"), "_")
	}
	parts := []*bind.Pin{fraction}
	for _, field := range fieldNames[1:] {
		i := slices.IndexFunc(pins, func(pin *bind.Pin) bool { return pin != fraction && stem(pin, field) == stem(fraction, fieldNames[0]) })
		if i < 0 {
			return number{}, false
		}
		parts = append(parts, pins[i])
	}
	all := busOf(parts...)
	return number{bus: all, own: len(all), exponent: len(parts[1].Nets)}, len(parts[2].Nets) == 1
}

// findNumbers takes the widest ports for the result and the operands.
func (g *guesser) findNumbers() {
	rank := func(n number) int {
		switch pin := n.bus[0].pin; {
		case len(n.bus) > format.MaxWidth, n.own == 1 && (flagOf(pin) != "" || doneName.fits(pin) || readyName.fits(pin) || busyName.fits(pin)):
			return 0
		case n.exponent > 0, resultName.fits(pin) && !statusName.fits(pin) && n.own > 3:
			return 2*format.MaxWidth + n.own
		case statusName.fits(pin):
			return 1
		case truthName.fits(pin):
			return 2 + n.own
		}
		return 1 + n.own
	}
	if outputs := numbersOf(g.outputs); len(outputs) > 0 {
		g.result = slices.MaxFunc(outputs, func(a, b number) int { return cmp.Compare(rank(a), rank(b)) })
	}

	inputs := slices.DeleteFunc(numbersOf(g.inputs), func(n number) bool {
		pin := n.bus[0].pin
		return n.own < 4 || n.own <= 8 && (opName.fits(pin) || modeName.fits(pin) || trapName.fits(pin))
	})
	slices.SortStableFunc(inputs, func(a, b number) int { return cmp.Compare(b.own, a.own) })
	// Narrow inputs, such as a tag or a mask, may stand beside one that has all the operands.
	if len(inputs) == 1 || len(inputs) > 1 && 4*inputs[1].own < inputs[0].own {
		inputs = append(g.unpacked(inputs[0]), inputs[1:]...)
	}
	inputs = slices.DeleteFunc(inputs, func(n number) bool { return len(n.bus) > format.MaxWidth })
	for i, n := range inputs {
		if i < 3 && (n.own == inputs[0].own || n.own >= 8 && 4*n.own >= inputs[0].own) {
			g.operands = append(g.operands, n)
		}
	}
	sortIfNumbered(g.operands, func(n number) string { return n.bus[0].pin.Name })
	slices.SortStableFunc(g.operands, func(a, b number) int { return cmp.Compare(a.own, b.own) })
}

// unpacked cuts up an input that has several operands side by side.
func (g *guesser) unpacked(n number) (parts []number) {
	width := g.result.own
	if width < 4 || n.own != 3*width && (n.own != 2*width || !packedName.fits(n.bus[0].pin)) {
		return []number{n}
	}
	for part := range slices.Chunk(n.bus[:n.own], width) {
		parts = append(parts, number{bus: part, own: width})
	}
	return parts
}

// formatsOf lists the formats that a number may have, the likeliest first.
func formatsOf(n number) (formats []format.Format) {
	add := func(name string) {
		if f, err := format.Named(name); err == nil && f.Width() == n.own && !slices.Contains(formats, f) {
			formats = append(formats, f)
		}
	}
	binary := func(exponent int) string {
		return format.IEEE{ExponentBits: exponent, FractionBits: n.own - 1 - exponent}.Name()
	}
	add(binary(n.exponent))
	for _, name := range strings.Fields("binary16 bfloat16 binary32 binary64 binary128 e4m3 e5m2 e4m3fnuz e5m2fnuz decimal32 decimal64 decimal128 wehner48 jones64") {
		add(name)
	}
	for _, exponent := range []int{8, 5, 4, 3, 6, 7, 11, 2, 9, 10, 15, 12, 13, 14, 19} {
		add(binary(exponent))
	}
	return formats
}
