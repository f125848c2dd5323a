package datapath_test

import (
	"testing"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

func TestMultiplyStepsMakeAProduct(t *testing.T) {
	t.Parallel()
	const n = 5
	// With every spare bit the product is whole; with fewer its tail is sticky.
	for spare := 1; spare <= n+1; spare++ {
		forEveryInput(t, []int{n, n}, func(in []rtl.Bus) []rtl.Value {
			multiplicand := rtl.Cat(rtl.Low, in[0], rtl.Zeros(spare))
			product := rtl.Zeros(multiplicand.Width())
			for i := range n {
				product = datapath.MultiplyStep(datapath.Ripple, product, multiplicand, in[1].Bit(i))
			}
			return []rtl.Value{product}
		}, equalTo(func(in []int) []int { return []int{jammed(in[0]*in[1]<<spare, n-1)} }))

		forEveryInput(t, []int{n, n}, func(in []rtl.Bus) []rtl.Value {
			multiplicand, multiplier := rtl.Cat(rtl.Low, in[0], rtl.Zeros(spare)), rtl.Cat(rtl.Low, in[1], rtl.Low)
			product := rtl.Zeros(multiplicand.Width())
			for i := 0; i < n; i += 2 {
				product = datapath.BoothStep(datapath.Ripple, product, multiplicand, multiplier.Slice(i, i+3))
			}
			return []rtl.Value{product}
		}, equalTo(func(in []int) []int { return []int{jammed(in[0]*in[1]<<spare, n-1)} }))
	}
}

func TestDadda(t *testing.T) {
	t.Parallel()
	for a := 1; a <= 7; a++ {
		for b := 1; b <= 7; b++ {
			forEveryInput(t, []int{a, b}, func(in []rtl.Bus) []rtl.Value {
				return []rtl.Value{datapath.Dadda(in[0], in[1]).Resolve(datapath.Ripple)}
			}, equalTo(func(in []int) []int { return []int{in[0] * in[1]} }))
		}
	}
}

func TestCompress(t *testing.T) {
	t.Parallel()
	forEveryInput(t, []int{4, 4, 4, 1}, func(in []rtl.Bus) []rtl.Value {
		return []rtl.Value{datapath.Compress(in[0], in[1], in[2], in[3].Top()).Resolve(datapath.Ripple)}
	}, equalTo(func(in []int) []int { return []int{(in[0] + in[1] + in[2] + in[3]) & mask(4)} }))
}

func TestDivideStepsMakeAQuotientWithoutAddBack(t *testing.T) {
	t.Parallel()
	const n = 6
	forEveryInput(t, []int{n, n - 1}, func(in []rtl.Bus) []rtl.Value {
		remainder, divisor := rtl.Cat(rtl.Low, in[0]), rtl.Cat(rtl.Low, rtl.High, in[1])
		quotient := rtl.High.Bus()
		for range n {
			trial := datapath.DivideStep(datapath.Ripple, remainder, divisor, quotient.Bit(0))
			remainder, quotient = trial.Remainder.ShiftLeft(1), rtl.Cat(quotient, trial.Negative.Not())
		}
		return []rtl.Value{quotient.Low(n)}
	}, equalTo(func(in []int) []int { return []int{in[0] << (n - 1) / (1<<(n-1) + in[1])} }))
}

func TestSRTStepKeepsTheRemainderInBounds(t *testing.T) {
	t.Parallel()
	const fraction, width = 4, 8
	forEveryInput(t, []int{width, width, fraction}, func(in []rtl.Bus) []rtl.Value {
		q, next := datapath.SRTStep(datapath.Ripple, datapath.CarrySave{Sum: in[0], Carry: in[1]}, rtl.Cat(rtl.Low, rtl.High, in[2]))
		return []rtl.Value{rtl.Cat(q.Two, q.One), rtl.Cat(q.MinusTwo, q.MinusOne), next.Resolve(datapath.Ripple)}
	}, func(in, out []int) bool {
		y, d, next := signed((in[0]+in[1])&mask(width), width), 1<<fraction+in[2], signed(out[2], width)
		inBounds := func(y int) bool { return 3*max(y, -y) <= 8*d }
		return !inBounds(y) || inBounds(next) && next == 4*(y-(out[0]-out[1])*d)
	})
}

func TestQuotientConvertsOnTheFly(t *testing.T) {
	t.Parallel()
	const width = 7
	forEveryInput(t, []int{width, 3}, func(in []rtl.Bus) []rtl.Value {
		q := datapath.Quotient{Value: in[0], LessOne: datapath.Adder(datapath.Ripple).Offset(in[0], -1)}
		q = q.Append(datapath.Digit{MinusTwo: in[1].Is(0), MinusOne: in[1].Is(1), One: in[1].Is(3), Two: in[1].Is(4)})
		return []rtl.Value{q.Value, q.LessOne}
	}, func(in, out []int) bool {
		want := 4*in[0] + in[1] - 2
		return in[1] > 4 || out[0] == want&mask(width) && out[1] == (want-1)&mask(width)
	})
}
