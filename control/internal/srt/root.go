package srt

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// A step of a square root takes a digit q from -1 to 1, of weight t. With Q the
// root so far, from 1 to 2, the remainder is y = (radicand - Q²) / 2t, and
//
//	y = 2 * (y - q * (Q + q*t/2)),  Q = Q + q*t
//
// The true root stays less than one last place from Q, if
//
//	q =  1 only where y > 0            so from an estimate of 1/2 up
//	q =  0 only where |y| < 1          so for estimates of -1/2 and 0
//	q = -1 only where y < 0            so from an estimate of -1 down
//
// Since a remainder of zero takes the digit 0, an exact root ends with one.
const rootEstimatePlaces = 1

// RootEstimate adds the bits of a remainder that choose a digit of a root.
func RootEstimate(add datapath.Adder, y datapath.CarrySave) rtl.Bus {
	const width = Whole + rootEstimatePlaces
	return rtl.Label("estimate", add(y.Sum.High(width), y.Carry.High(width), rtl.Low).Value)
}

// SelectRoot chooses a digit of a root.
func SelectRoot(add datapath.Adder, y datapath.CarrySave) datapath.Digit {
	estimate := RootEstimate(add, y)
	return datapath.Digit{MinusOne: datapath.Below(estimate, -1), One: datapath.Below(estimate, 1).Not()}
}

// RootStep takes a digit of weight t. The root and t are laid out as the remainder is. Since t
// lies below all the bits of Q, and of Q less one in its last place, an OR adds it to either.
func RootStep(y datapath.CarrySave, q datapath.Digit, root datapath.Quotient, t rtl.Bus) (datapath.CarrySave, datapath.Quotient) {
	above, below := root.Value.Or(t), root.LessOne.Or(t) // Q + t and Q - t
	halfT := t.ShiftRight(1)
	minusMultiple := rtl.Merge(rtl.When(q.One, root.Value.Or(halfT).Not()), rtl.When(q.MinusOne, below.Or(halfT)))
	return shiftLeft(datapath.Compress(y.Sum, y.Carry, rtl.Label("minus_multiple", minusMultiple), q.One), 1), datapath.Quotient{
		Value:   rtl.Choose(q.One, above, rtl.Choose(q.MinusOne, below, root.Value)),
		LessOne: rtl.Choose(q.One, root.Value, rtl.Choose(q.MinusOne, root.LessOne, below)),
	}
}
