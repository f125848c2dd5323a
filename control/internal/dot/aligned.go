package dot

import (
	"fmt"
	"math/bits"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// An aligned sum is a tensor core's. With E the greatest exponent of a block and F the option align,
//
//	sum = the sum of the terms, each cut to a multiple of 2^(E - F)
//
// so it is a fixed-point number with F bits after the point, times 2^E.

// wholeBits hold the part of the sum that is above the point: c is below 2, and no product passes the square of the largest significand.
func (u unit) wholeBits() int {
	p := min(u.p, 24) // more precision adds less than one to the bound
	largest := uint64(1)<<p - 1
	return bits.Len64(largest*largest*uint64(u.perStep())+1<<(2*p-1)) - 2*(p-1)
}

func (u unit) alignedBits() int { return 1 + u.wholeBits() + u.Align }

func (u unit) alignedStep(x context, products []product, c addend) (total number, cut rtl.Bit) {
	leave := u.Enter("exponent_comparator")
	f := u.frameFor(x, greatestOf(products), c)
	u.sayFrame(f)
	leave()

	leave = u.Enter("aligner")
	rows, cuts := make([]row, len(products)+1), make([]rtl.Bit, len(products)+1)
	for i, p := range products {
		rows[i], cuts[i] = u.productIn(f, p).align()
		rtl.Named(u.Module, fmt.Sprint("term", i), rows[i].Bits)
		u.sayAlignedProduct(x, f, p, rows[i])
	}
	last := len(products)
	rows[last], cuts[last] = u.addendIn(f, c).align()
	rows[last].Bits = rtl.Label("term_c", rows[last].Bits)
	u.sayAlignedAddend(f, c, rows[last])
	cut = rtl.Label("cut", rtl.Any(cuts...))
	leave()

	defer u.Enter("adder_tree")()
	sum := rtl.Named(u.Module, "sum", u.sumRows(rows, u.alignedBits(), true))
	u.Say("The terms add up to {}.", u.alignedWords(f, sum))
	return u.alignedTotal(f, sum), cut
}

// alignedStates pass over a block twice, first to find E: 2N + 2 cycles for N products, with the rounding.
//
//	compare_exponents   greatest = max(greatest, the product's field)
//	align_c             sum = c, cut
//	accumulate          sum = sum + the product, cut
func (s *machine) alignedStates(u unit) number {
	states := s.declare("compare_exponents", "align_c", "accumulate")
	compare, alignC, accumulate := states[0], states[1], states[2]

	leave := u.Enter("exponent_comparator")
	greatest := u.Reg("greatest", s.product.field.Width())
	greater := larger(greatest.Q, greatestOf([]product{s.product}))
	f := u.frameFor(s.context, greatest.Q, s.c)
	leave()

	leave = u.Enter("aligner")
	c, p := u.addendIn(f, s.c), u.productIn(f, s.product)
	width := max(c.Places.Width(), p.Places.Width())
	c.Places, p.Places = c.Places.ZeroExtend(width), p.Places.ZeroExtend(width)
	term, cut := rtl.Choose(alignC.Active(), c, p).align()
	leave()

	leave = u.Enter("accumulator")
	sum := u.Reg("sum", u.alignedBits())
	next, total := u.plus(sum.Q, term), u.alignedTotal(f, sum.Q)
	u.Tell(netlist.Register, "sum", rtl.Either(sum.Q.IsZero(), rtl.Words("0"), u.alignedWords(f, sum.Q)))
	leave()

	s.beginStep = func() {
		greatest.Set(rtl.Zeros(greatest.Q.Width()))
		sum.Set(rtl.Zeros(sum.Q.Width()))
	}
	s.In(compare, func() {
		greatest.Set(greater)
		s.whileFinite(func() { u.sayCompared(s.context, s.product, greater) })
		s.skimProduct(s.To(alignC))
	})
	s.In(alignC, func() {
		sum.Set(next)
		s.note(classes{Cut: cut})
		s.sayAddendPasses()
		s.whileFinite(func() {
			u.sayFrame(f)
			u.sayAlignedAddend(f, s.c, term)
		})
		s.Goto(accumulate)
	})
	s.In(accumulate, func() {
		sum.Set(next)
		s.whileFinite(func() {
			u.sayAlignedProduct(s.context, f, s.product, term)
			u.Say("The sum becomes {}.", u.alignedWords(f, next))
		})
		s.takeProduct(cut, s.To(s.round))
	})
	return total
}

// greatestOf finds the greatest field through a tree. A product of zero takes no part: it counts as 0, which is below any field.
func greatestOf(products []product) rtl.Bus {
	if len(products) == 1 {
		return rtl.When(products[0].zero.Not(), products[0].field)
	}
	half := len(products) / 2
	return larger(greatestOf(products[:half]), greatestOf(products[half:]))
}

func larger(a, b rtl.Bus) rtl.Bus { return rtl.Choose(datapath.Compare(a, b).Less, b, a) }

// frame is where the terms of a block line up.
type frame struct {
	exponent rtl.Bus // E
	// field is E as a product's field would be. It stops where it is past every product
	// by all that a term keeps, so the subtractor of each product stays narrow.
	field        rtl.Bus
	addendPlaces rtl.Bus
}

// frameFor lets c compete with the greatest of the products.
func (u unit) frameFor(x context, greatest rtl.Bus, c addend) frame {
	width := max(bits.Len(uint(u.greatestField()+u.Align+2)), greatest.Width())
	exact := u.less(c.Exponent, x.offset)
	wide := exact.SignExtend(max(exact.Width(), width+1))
	limited := rtl.When(wide.Top().Or(c.zero).Not(), wide.Low(width).Or(rtl.Repeat(wide.DropLow(width).Any(), width)))

	productLeads := rtl.Label("product_leads", datapath.Compare(limited, greatest.ZeroExtend(width)).Less)
	return frame{
		exponent:     rtl.Named(u.Module, "exponent", rtl.Choose(productLeads, u.exponentOf(x, greatest, 0), c.Exponent)),
		field:        rtl.Label("frame_exponent", rtl.Choose(productLeads, greatest.ZeroExtend(width), limited)),
		addendPlaces: rtl.Label("c_places", rtl.When(productLeads, u.less(u.exponent(greatest), exact).Low(u.exponentBits))),
	}
}

// unaligned is a term on its way into a frame.
type unaligned struct {
	Sign rtl.Bit
	// Significand has two bits above the point and F below it. One more gathers what is cut off, only to raise inexact.
	Significand rtl.Bus
	Places      rtl.Bus
}

func (u unit) productIn(f frame, p product) unaligned {
	return unaligned{p.sign, datapath.Fit(p.significand, u.Align+3), u.Add().Sub(f.field, p.field.ZeroExtend(f.field.Width())).Value}
}

func (u unit) addendIn(f frame, c addend) unaligned {
	return unaligned{c.Sign, datapath.Fit(rtl.Cat(rtl.Low, c.Significand), u.Align+3), f.addendPlaces}
}

func (t unaligned) align() (term row, cut rtl.Bit) {
	shifted := datapath.ShiftRight(t.Significand, t.Places)
	return signedRow(t.Sign, shifted.DropLow(1)), shifted.Bit(0)
}

func (u unit) alignedTotal(f frame, sum rtl.Bus) number {
	return u.signAndMagnitude(sum, u.Add().Offset(f.exponent, u.wholeBits()-1))
}
