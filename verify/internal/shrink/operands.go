package shrink

import (
	"math/bits"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
)

// bitCost is that of a set bit, beside which a step of the exponent away from 1 costs one.
const bitCost = 1 << 10

// factorCost is that of an operand of a dot product that is not zero.
const factorCost = bitCost << 10

var unitScale = format.Word{127}

func operandCost(f format.Format, word format.Word) (cost int64) {
	if f == (format.Scale{}) {
		return bitCost * int64(oneIf(word != unitScale))
	}
	if binary, ok := f.(format.IEEE); ok {
		cost = int64(max(exponentOf(binary, word)-binary.Bias(), binary.Bias()-exponentOf(binary, word)))
		word = withExponent(binary, word, 0)
	}
	for _, limb := range word {
		cost += bitCost * int64(bits.OnesCount64(limb))
	}
	return cost
}

func exponentOf(f format.IEEE, word format.Word) (field int) {
	for i := range f.ExponentBits {
		field |= oneIf(word.Bit(f.FractionBits+i)) << i
	}
	return field
}

func withExponent(f format.IEEE, word format.Word, field int) format.Word {
	field = min(max(field, 0), 1<<f.ExponentBits-1)
	for i := range f.ExponentBits {
		word = word.WithBit(f.FractionBits+i, field>>i&1 != 0)
	}
	return word
}

// change rewrites an operand of a binary format.
type change func(format.IEEE, format.Word) format.Word

// simplerCases lists small changes to a case, some of which make it simpler. Operands
// that are neither binary nor integers stay, since other bits might not be a number.
func simplerCases(d *device.Device, c format.Case) (cases []format.Case) {
	plain, untrapped, unrandom := c, c, c
	plain.Mode, untrapped.Traps, unrandom.Random = d.Modes[0].Rounding, 0, 0
	cases = append(cases, plain, untrapped, unrandom)

	operation, _ := d.Operation(c.Op)
	operands := make([]format.Word, len(operation.Operands))
	for i := range operands {
		operands[i] = c.Operand(i)
	}
	add := func(changed []format.Word) {
		if !slices.Equal(changed, operands) {
			c.SetOperands(changed...)
			cases = append(cases, c)
		}
	}
	// A dot product first loses terms, in ever smaller runs, and those that are gone stay so.
	isGone := func(i int) bool { return c.Op == format.Dot && operands[i] == format.Word{} }
	for run, k := d.Dot.Terms, d.Dot.Terms; c.Op == format.Dot && run > 0; run /= 2 {
		for first := 0; first < k; first += run {
			changed := slices.Clone(operands)
			clear(changed[first:min(first+run, k)])
			clear(changed[k+first : k+min(first+run, k)])
			add(changed)
		}
	}
	// A failure often hangs on how the operands stand to each other, so each change is also tried on all at once.
	apply := func(changeOf func(operand int) change) {
		changed := slices.Clone(operands)
		for i, f := range operation.Operands {
			if binary, ok := f.(format.IEEE); ok && !isGone(i) && changeOf(i) != nil {
				changed[i] = changeOf(i)(binary, operands[i])
			}
		}
		add(changed)
	}
	for i, f := range operation.Operands {
		switch f := f.(type) {
		case format.Scale:
			changed := slices.Clone(operands)
			changed[i] = unitScale
			add(changed)
		case format.IEEE:
			if isGone(i) {
				continue
			}
			for _, one := range changesFor(f, operands[i]) {
				apply(func(operand int) change { return map[int]change{i: one}[operand] })
				apply(func(int) change { return one })
			}
			for _, places := range placesToward1(f, operands[i]) {
				apply(func(operand int) change { return scaling(places * (2*oneIf(operand == i) - 1)) })
			}
		case format.Integer:
			for bit := range f.Bits {
				for _, low := range []int{0, bit} {
					changed := slices.Clone(operands)
					changed[i] = cleared(changed[i], low, bit+1)
					add(changed)
				}
			}
		}
	}
	return cases
}

func changesFor(f format.IEEE, word format.Word) []change {
	changes := []change{
		func(f format.IEEE, _ format.Word) format.Word { return withExponent(f, format.Word{}, f.Bias()) },
		func(format.IEEE, format.Word) format.Word { return format.Word{} },
		func(f format.IEEE, w format.Word) format.Word { return w.WithBit(f.Width()-1, !w.Bit(f.Width()-1)) },
	}
	for _, places := range placesToward1(f, word) {
		changes = append(changes, scaling(places))
	}
	for bit := range f.FractionBits {
		if word.Bit(bit) {
			for _, span := range [][2]int{{bit, bit + 1}, {0, bit + 1}, {bit, f.FractionBits}} {
				changes = append(changes, func(f format.IEEE, w format.Word) format.Word {
					return cleared(w, span[0], min(span[1], f.FractionBits))
				})
			}
		}
	}
	return changes
}

// placesToward1 lists shifts that take a number all the way to 1, half of it, and so on.
func placesToward1(f format.IEEE, word format.Word) (shifts []int) {
	for places := f.Bias() - exponentOf(f, word); places != 0; places /= 2 {
		shifts = append(shifts, places)
	}
	return shifts
}

func scaling(places int) change {
	return func(f format.IEEE, w format.Word) format.Word { return withExponent(f, w, exponentOf(f, w)+places) }
}

func cleared(word format.Word, low, high int) format.Word {
	for i := low; i < high; i++ {
		word = word.WithBit(i, false)
	}
	return word
}
