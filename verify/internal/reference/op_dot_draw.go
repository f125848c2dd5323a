package reference

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
)

// dotDraw draws one dot product. Corners that have nothing to do with each other would nearly
// always hold a NaN, or one product that hides the rest, so the terms are placed around one exponent.
type dotDraw struct {
	*Generator
	format.DotRule
	element, accumulator generate.Floats
	a, b                 []format.Word
	c                    *format.Word
	// centre is the exponent of the greatest products before scaling, and places what the scales add to it.
	centre, places int
}

func (d *dotDraw) draw() {
	k := d.Terms
	d.element, d.accumulator = generate.Floats{IEEE: d.Element, Dice: &d.Dice}, generate.Floats{IEEE: d.Accumulator, Dice: &d.Dice}
	d.a, d.b, d.c = d.x[:k], d.x[k:2*k], &d.x[2*k]
	d.place()
	switch d.Below(16) {
	case 0:
		d.zeros()
	case 1:
		d.carries()
	case 2, 3, 4:
		d.tie()
	case 5, 6, 7:
		d.spread()
		d.cancelInPairs()
	case 8, 9, 10:
		d.spread()
		d.cancelWithC()
	default:
		d.spread()
	}
	if d.OneIn(5) {
		for range d.Between(1, 3) {
			d.corner()
		}
	}
}

// place aims the sum at an edge of the accumulator's range, as far as the elements and the scales reach.
func (d *dotDraw) place() {
	const bias, largest = 127, 254
	e, target := &d.element, d.accumulator.Target()
	d.centre = e.AnyExponent() + e.AnyExponent()
	if !d.Scaled {
		if d.OneIn(2) {
			d.centre = min(max(target, 2*(e.MinExponent()-e.FractionBits)), 2*e.MaxExponent())
		}
		return
	}
	first := d.Between(0, largest)
	if d.OneIn(2) {
		first = min(max(d.Near(0, bias, largest), 0), largest)
	}
	second := min(max(target-d.centre+2*bias-first, 0), largest)
	if d.OneIn(8) {
		second = d.Between(0, largest)
	}
	if d.OneIn(2) {
		first, second = second, first
	}
	d.x[2*d.Terms+1], d.x[2*d.Terms+2], d.places = format.Word{uint64(first)}, format.Word{uint64(second)}, first+second-2*bias
}

// finite replaces a pattern that the format has taken for a NaN or an infinity with a number beside it.
func finite(f format.IEEE, x generate.Wide) format.Word {
	word := x.Word()
	for _, bit := range []int{0, f.Width() - 1, f.FractionBits} {
		if generate.IsFinite(f, word) {
			break
		}
		word = word.WithBit(bit, false)
	}
	return word
}

// window is how many bits below the greatest term still count in full.
func (d *dotDraw) window() int {
	if d.Sum == format.SumAligned {
		return d.Align
	}
	return d.Accumulator.FractionBits
}

func (d *dotDraw) product(i, exponent int) {
	first, second := d.element.Split(exponent)
	d.a[i], d.b[i] = finite(d.Element, d.element.At(first)), finite(d.Element, d.element.At(second))
}

// zeroProduct has a factor of any size beside the zero, which must not count toward the greatest exponent.
func (d *dotDraw) zeroProduct(i int) {
	e := &d.element
	d.a[i], d.b[i] = finite(d.Element, e.FromFields(0, generate.Wide{})), finite(d.Element, e.At(e.AnyExponent()))
	if d.OneIn(2) {
		d.a[i], d.b[i] = d.b[i], d.a[i]
	}
}

func (d *dotDraw) setC(x generate.Wide) { *d.c = finite(d.Accumulator, x) }

// spread scatters the products below the centre: close together, across the window's end, or over the whole range.
func (d *dotDraw) spread() {
	reach := []int{1, 4, d.window() + 3, 2*d.window() + 6, 4 * d.Element.MaxExponent()}[d.Below(5)]
	sparseness := []int{1, 1, 2, d.Terms}[d.Below(4)]
	for i := range d.a {
		if d.OneIn(sparseness) {
			d.product(i, d.centre-d.Between(0, reach))
		} else {
			d.zeroProduct(i)
		}
	}
	switch acc := &d.accumulator; d.Below(8) {
	case 0, 1:
		d.setC(acc.FromFields(0, generate.Wide{}))
	case 2:
		d.setC(acc.At(acc.AnyExponent()))
	case 3:
		d.setC(acc.At(d.centre + d.places + d.Near(d.window(), -d.window())))
	default:
		d.setC(acc.At(d.centre + d.places + d.Between(-reach, 4)))
	}
}

// zeros often have one sign, which alone gives -0.
func (d *dotDraw) zeros() {
	for i := range d.a {
		d.zeroProduct(i)
	}
	d.setC(d.accumulator.FromFields(0, generate.Wide{}))
	if !d.OneIn(4) {
		d.giveOneSign()
	}
	if d.OneIn(3) {
		d.product(d.Below(d.Terms), d.centre)
	}
}

func (d *dotDraw) giveOneSign() {
	negative, sign := d.OneIn(2), d.Element.Width()-1
	for i := range d.a {
		d.b[i] = finite(d.Element, generate.WideOf(d.b[i].WithBit(sign, d.a[i].Bit(sign) != negative)))
	}
	d.setC(generate.WideOf(d.c.WithBit(d.Accumulator.Width()-1, negative)))
}

// carries makes the sum as long as it can be.
func (d *dotDraw) carries() {
	e, acc := &d.element, &d.accumulator
	first, second := e.Split(d.centre)
	for i := range d.a {
		d.a[i], d.b[i] = finite(d.Element, e.Scaled(first, generate.Ones(e.FractionBits))), finite(d.Element, e.Scaled(second, generate.Ones(e.FractionBits)))
	}
	d.setC(acc.Scaled(d.centre+d.places+d.Below(2), generate.Ones(acc.FractionBits)))
	d.giveOneSign()
}

// tie puts one product at half of c's last place, and may put another anywhere below to break the tie.
func (d *dotDraw) tie() {
	for i := range d.a {
		d.zeroProduct(i)
	}
	if d.OneIn(2) {
		d.product(d.Below(d.Terms), d.centre-d.Between(1, 4*d.Element.MaxExponent()+d.Element.Precision()))
	}
	e, i := &d.element, d.Below(d.Terms)
	first, second := e.Split(d.centre)
	d.a[i], d.b[i] = finite(d.Element, e.Short(first, d.Between(1, 2))), finite(d.Element, e.Short(second, 1))
	d.setC(d.accumulator.At(d.centre + d.places + d.Accumulator.Precision() + d.Between(-1, 1)))
}

// cancelInPairs makes some products the negatives of others, or nearly, which lays the small ones bare.
func (d *dotDraw) cancelInPairs() {
	for range d.Between(1, d.Terms) {
		from, to := d.Below(d.Terms), d.Below(d.Terms)
		if d.OneIn(4) {
			d.product(from, d.centre+d.Between(0, 2*d.window()))
		}
		negated := generate.WideOf(d.a[from].WithBit(d.Element.Width()-1, !d.a[from].Bit(d.Element.Width()-1)))
		if d.OneIn(4) {
			negated = d.element.Nudged(negated)
		}
		d.a[to], d.b[to] = d.b[from], finite(d.Element, negated)
	}
}

// cancelWithC makes c the negative of the products' sum, down to that one's rounding error.
func (d *dotDraw) cancelWithC() {
	*d.c = format.Word{}
	var c format.Case
	c.SetOperands(d.x...)
	total, sign := d.model.Expect(c).Result, d.Accumulator.Width()-1
	d.setC(d.accumulator.Nudged(generate.WideOf(total.WithBit(sign, !total.Bit(sign)))))
}

// corner puts a special value, or one at an end of the range, in the place of an operand.
func (d *dotDraw) corner() {
	i := d.Below(len(d.x))
	if d.OneIn(3) {
		i = d.Between(2*d.Terms, len(d.x)-1)
	}
	f := &d.element
	switch {
	case i > 2*d.Terms:
		d.x[i] = format.Word{255}
		return
	case i == 2*d.Terms:
		f = &d.accumulator
	}
	special := 1<<f.ExponentBits - 1
	switch d.Below(4) {
	case 0:
		d.x[i] = f.Corner().Word()
	case 1:
		d.x[i] = f.FromFields(special*d.Below(2), f.Pattern(f.FractionBits)).Word()
	default:
		d.x[i] = f.Special().Word()
	}
}
