package generate

import (
	"math/bits"

	"github.com/fpusim/fpusim/datapath/format"
)

// wide is a [format.Word] with operators. It is a struct of limbs because the
// compiler keeps those in registers, and drawing a case must not be slower than running it.
type wide struct{ w0, w1, w2, w3 uint64 }

func wideOf(w format.Word) wide  { return wide{w[0], w[1], w[2], w[3]} }
func (x wide) word() format.Word { return format.Word{x.w0, x.w1, x.w2, x.w3} }

func (x wide) and(y wide) wide { return wide{x.w0 & y.w0, x.w1 & y.w1, x.w2 & y.w2, x.w3 & y.w3} }
func (x wide) or(y wide) wide  { return wide{x.w0 | y.w0, x.w1 | y.w1, x.w2 | y.w2, x.w3 | y.w3} }
func (x wide) xor(y wide) wide { return wide{x.w0 ^ y.w0, x.w1 ^ y.w1, x.w2 ^ y.w2, x.w3 ^ y.w3} }

// masks holds every run of low ones.
var masks = func() (runs [format.MaxWidth + 1]wide) {
	for i := range format.MaxWidth {
		runs[i+1] = wideOf(runs[i].word().WithBit(i, true))
	}
	return runs
}()

func ones(width int) wide { return masks[width] }

func (x wide) withBit(i int) wide { return x.or(masks[i].xor(masks[i+1])) }

func (x wide) plus(n int) wide {
	var carry uint64
	sign := uint64(int64(n) >> 63)
	x.w0, carry = bits.Add64(x.w0, uint64(n), 0)
	x.w1, carry = bits.Add64(x.w1, sign, carry)
	x.w2, carry = bits.Add64(x.w2, sign, carry)
	x.w3 += sign + carry
	return x
}

func (x wide) left(places int) wide {
	for ; places >= 64; places -= 64 {
		x = wide{0, x.w0, x.w1, x.w2}
	}
	n := uint(places)
	return wide{x.w0 << n, x.w1<<n | x.w0>>(64-n), x.w2<<n | x.w1>>(64-n), x.w3<<n | x.w2>>(64-n)}
}

func (x wide) right(places int) wide {
	for ; places >= 64; places -= 64 {
		x = wide{x.w1, x.w2, x.w3, 0}
	}
	n := uint(places)
	return wide{x.w0>>n | x.w1<<(64-n), x.w1>>n | x.w2<<(64-n), x.w2>>n | x.w3<<(64-n), x.w3 >> n}
}
