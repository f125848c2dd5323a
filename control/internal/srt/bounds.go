// Package srt holds the steps of the radix-64 divider, and of the square root beside it.
//
// Both keep a shifted remainder y in two rows, so that no carry travels within a step, and choose
// each digit from an estimate: the sum of the rows' top bits. Both rows are cut short for it, so y
// is no less than its estimate, and less than two of its last places more.
package srt

import (
	"math/bits"
	"slices"
)

// A radix-4 step takes a digit q from -2 to 2:
//
//	y = 4 * (y - q*d),  with |y| <= 8/3 * d
//
// The bound holds again just when (q - 2/3) d <= y <= (q + 2/3) d. If d is known to lie close
// to 1, those ranges overlap enough for constant thresholds, and choosing q need not look at d.
// So both operands are first multiplied by a factor that brings d there.
const (
	// Whole is the number of bits above the point in a remainder, its sign among them.
	// Only a root's estimate needs the top one.
	Whole = 4
	// ScalePlaces is the number of bits that a factor has after the point, and so adds to an operand.
	ScalePlaces = 4
	// estimatePlaces of y choose a digit, and divisorPlaces of d choose the factor.
	estimatePlaces, divisorPlaces = 3, 3

	// one is 1 in the units of a scaled divisor's bounds, and grain is an estimate's last place.
	one   = 1 << (ScalePlaces + divisorPlaces)
	grain = one >> estimatePlaces
)

// factor is 1/2 and two more terms, so that scaling takes one row of full adders and one addition.
// Each term counts in sixteenths, and is a power of two or nothing.
type factor [2]int

const half = 1 << (ScalePlaces - 1)

// termChoices are what each of those terms may be.
var termChoices = [2][]int{{0, 2, 4}, {0, 1, 4}}

func (f factor) sixteenths() int { return half + f[0] + f[1] }

// plan is a factor for each value of the divisor's first bits after the point, and the
// least estimate for which each digit from -1 to 2 is chosen over the one below.
type plan struct {
	factors    []factor
	thresholds map[int]int
}

// derive returns the plan with the lowest ceiling on the scaled divisor that leaves room for thresholds.
func derive() plan {
	// Above this, a remainder's estimate would not fit its bits.
	const highest = (one<<(Whole-2) - 2*grain) * 3 / 8
	for ceiling := one; ceiling <= highest; ceiling++ {
		if p, ok := planBelow(ceiling); ok {
			return p
		}
	}
	panic("srt: no factors bring the divisor near enough to 1 to choose digits without it")
}

func planBelow(ceiling int) (p plan, ok bool) {
	least := ceiling
	for eighths := 1 << divisorPlaces; eighths < 2<<divisorPlaces; eighths++ {
		f := greatestFactor(ceiling / (eighths + 1))
		p.factors, least = append(p.factors, f), min(least, eighths*f.sixteenths())
	}
	p.thresholds = map[int]int{}
	for digit := -1; digit <= 2; digit++ {
		if p.thresholds[digit], ok = threshold(digit, least, ceiling); !ok {
			return plan{}, false
		}
	}
	return p, true
}

// greatestFactor returns the greatest within a limit. A half is within any that matters, since d is below 2.
func greatestFactor(limit int) (best factor) {
	for _, first := range termChoices[0] {
		for _, second := range termChoices[1] {
			if f := (factor{first, second}); best.sixteenths() < f.sixteenths() && f.sixteenths() <= limit {
				best = f
			}
		}
	}
	return best
}

// threshold returns an estimate from which on the digit is right, and below which the
// next lower one is, for every divisor from least to most. Of several it takes the
// roundest, which the fewest bits tell.
func threshold(digit, least, most int) (estimate int, ok bool) {
	// In thirds, over both ends of the divisor's range:
	digitFrom := max((3*digit-2)*least, (3*digit-2)*most)
	lowerUpTo := min((3*digit-1)*least, (3*digit-1)*most)
	var fitting []int
	for e := (digit - 2) << estimatePlaces; e <= (digit+1)<<estimatePlaces; e++ {
		// An estimate of e-1 may hide almost e+1.
		if 3*e*grain >= digitFrom && 3*(e+1)*grain <= lowerUpTo {
			fitting = append(fitting, e)
		}
	}
	if fitting == nil {
		return 0, false
	}
	return slices.MaxFunc(fitting, func(a, b int) int { return bits.TrailingZeros(uint(a)) - bits.TrailingZeros(uint(b)) }), true
}
