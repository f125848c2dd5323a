package quick_test

import (
	"math/bits"
	"testing"

	"github.com/fpusim/fpusim/control/internal/quick"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Gates on constants fold to constants, so these tests need no simulator.
func valueOf(t *testing.T, bus rtl.Bus) (value int) {
	t.Helper()
	n, err := rtl.Build("constant", func(m *rtl.Module) { m.Output("value", bus) })
	if err != nil {
		t.Fatal(err)
	}
	for i, net := range n.Port("value") {
		value |= int(net) << i
	}
	return value
}

func TestRoutesShiftAsFarAsTheySay(t *testing.T) {
	for _, width := range []int{2, 5, 8, 9, 33} {
		for top := range width {
			value := 1<<top | 1
			bus := rtl.Const(width, value)
			route := quick.ToTop(bus)
			if places, shifted := valueOf(t, route.Places(6)), valueOf(t, route.Left(bus, width)); places != width-1-top || shifted != value<<places {
				t.Errorf("%b in %d bits goes %d places, to %b", value, width, places, shifted)
			}
			for distance := range 2 * width {
				want := value>>distance | min(value&(1<<distance-1), 1)
				if got := valueOf(t, quick.By(rtl.Const(bits.Len(uint(2*width)), distance), width-1).Right(bus)); got != want {
					t.Errorf("%b in %d bits, %d places right: got %b, want %b", value, width, distance, got, want)
				}
			}
		}
	}
}

func TestAddersAndComparisonOnEveryInput(t *testing.T) {
	const width = 3
	for i := range 2 << (2 * width) {
		a, b, bit := i&7, i>>width&7, i>>(2*width)
		x, y, flag := rtl.Const(width, a), rtl.Const(width, b), rtl.ConstBit(bit == 1)
		if sum := quick.CarryLast(datapath.Sklansky)(x, y, flag); valueOf(t, rtl.Cat(sum.Carry, sum.Value)) != a+b+bit {
			t.Errorf("%d + %d + %d is wrong", a, b, bit)
		}
		magnitude := quick.Magnitude(datapath.Sklansky, x, y.InvertIf(flag), flag.And(rtl.ConstBit(a > b)), flag.And(rtl.ConstBit(a <= b)))
		if got, want := valueOf(t, magnitude), []int{(a + b) & 7, max(a-b, b-a)}[bit]; got != want {
			t.Errorf("magnitude of %d and %d, subtracting %d: got %d, want %d", a, b, bit, got, want)
		}
		if less := valueOf(t, quick.Less(x, y).Bus()) == 1; less != (a < b) {
			t.Errorf("%d < %d is %v", a, b, less)
		}
	}
}

func TestBoothOnEveryInput(t *testing.T) {
	for width := 2; width <= 5; width++ {
		for i := range 1 << (2 * width) {
			a, b := i>>width, i&(1<<width-1)
			rows, excess := quick.Booth(rtl.Const(width, a), rtl.Const(width, b))
			if got := valueOf(t, rows.Sum) + valueOf(t, rows.Carry) - valueOf(t, excess.Bus())<<(2*width); got != a*b {
				t.Fatalf("%d * %d in %d bits gives %d", a, b, width, got)
			}
		}
	}
}
