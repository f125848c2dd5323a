// Package quick has the parts that shorten a combinational unit's longest path: shifters
// that take two bits of the distance at a time, and an adder whose carry in may come last.
package quick

import (
	"math/bits"
	"slices"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Route is a distance to shift, as the settings of a shifter's levels, the longest strides first.
//
// A level is a four-way multiplexer with a wire for each way. That is one AND-OR where
// two-way levels need two, and a search for the leading one gives such wires with no encoding.
type Route struct {
	levels []level
	// distance stands in for the levels in a recording, where a shifter is an operator.
	distance rtl.Bus
}

// level moves a value by stride times the number of the one way that is high.
type level struct {
	stride int
	ways   []rtl.Bit
}

// The longest strides shift zeros into half of their ways, so that level can afford twice as many.
const (
	waysPerLevel = 4
	mostWays     = 2 * waysPerLevel
)

// stridesFor returns the strides that reach any distance below a limit.
func stridesFor(limit int) []int {
	strides := []int{1}
	for strides[0]*mostWays < limit {
		strides = slices.Insert(strides, 0, strides[0]*waysPerLevel)
	}
	return strides
}

// Within is the route of an unsigned distance that is below a limit.
func Within(distance rtl.Bus, limit int) (r Route) {
	if _, ok := rtl.WordLevel(distance); ok {
		return Route{distance: distance}
	}
	distance = distance.ZeroExtend(max(distance.Width(), bits.Len(uint(limit))))
	for i, stride := range stridesFor(limit) {
		digit, ways := distance.DropLow(bits.Len(uint(stride))-1), (limit+stride-1)/stride
		if i > 0 {
			digit, ways = digit.Low(2), waysPerLevel
		}
		r.levels = append(r.levels, level{stride, Decode(digit, ways)})
	}
	return r
}

// By is the route of any unsigned distance. One of the limit or more goes at least as far as the limit.
func By(distance rtl.Bus, limit int) Route {
	r := Within(distance, limit)
	if r.levels == nil {
		return r
	}
	longest := &r.levels[0]
	longest.ways = append(longest.ways, datapath.Below(rtl.Cat(rtl.Low, distance), len(longest.ways)*longest.stride).Not())
	return r
}

// ToTop is the route that takes a value's highest one to its top. It means nothing for zero.
func ToTop(value rtl.Bus) Route {
	if _, ok := rtl.WordLevel(value); ok {
		zeros, _ := datapath.LeadingZeros(value)
		return Route{distance: zeros}
	}
	return Route{levels: search(value, stridesFor(value.Width()))}
}

// search finds the first group of bits that is not zero. Every group is searched
// meanwhile, so the shorter strides only wait for a choice among the answers.
func search(value rtl.Bus, strides []int) []level {
	if len(strides) == 0 {
		return nil
	}
	first := level{stride: strides[0]}
	var above []rtl.Bit
	var inside [][]level
	for rest := value; rest.Width() > 0; {
		group := rest.High(min(first.stride, rest.Width()))
		rest = rest.DropHigh(group.Width())
		isLast := rtl.ConstBit(rest.Width() == 0)
		first.ways = append(first.ways, group.Any().Or(isLast).AndNot(rtl.Any(above...)))
		above, inside = append(above, group.Any()), append(inside, search(group, strides[1:]))
	}
	levels := []level{first}
	for i, shorter := range inside[0] {
		chosen := level{stride: shorter.stride}
		for way := range shorter.ways {
			chosen.ways = append(chosen.ways, rtl.BusOf(len(inside), func(group int) rtl.Bit {
				if ways := inside[group][i].ways; way < len(ways) {
					return first.ways[group].And(ways[way])
				}
				return rtl.Low
			}).Any())
		}
		levels = append(levels, chosen)
	}
	return levels
}

// Places returns the distance as an unsigned number of a width that holds it.
func (r Route) Places(width int) rtl.Bus {
	places := r.distance.ZeroExtend(max(width, r.distance.Width())).Low(width)
	for _, l := range r.levels {
		places = places.Or(l.choose(func(distance int) rtl.Bus { return rtl.Const(width, distance) }))
	}
	return places
}

// Left shifts left and keeps the top width bits, the last of them sticky. It narrows as it goes.
func (r Route) Left(value rtl.Bus, width int) rtl.Bus {
	if r.levels == nil {
		return datapath.ShiftLeft(value, r.distance, width)
	}
	for _, l := range r.levels {
		kept := min(value.Width(), width+l.stride-1)
		value = l.choose(func(distance int) rtl.Bus { return datapath.Fit(value.ShiftLeft(distance), kept) })
	}
	return datapath.Fit(value, width)
}

// Right shifts right, with a sticky bit. The short strides go first, since the low bits of a difference settle first.
func (r Route) Right(value rtl.Bus) rtl.Bus {
	if r.levels == nil {
		return datapath.ShiftRight(value, r.distance)
	}
	for _, l := range slices.Backward(r.levels) {
		value = l.choose(func(distance int) rtl.Bus { return datapath.MoveRight(value, distance) })
	}
	return value
}

func (l level) choose(moved func(distance int) rtl.Bus) rtl.Bus {
	choices := make([]rtl.Bus, len(l.ways))
	for i, way := range l.ways {
		choices[i] = rtl.When(way, moved(i*l.stride))
	}
	return rtl.Merge(choices...)
}

// Decode returns a wire for each of the first values of an unsigned number. Each costs one gate, since all share their halves.
func Decode(number rtl.Bus, values int) []rtl.Bit {
	number = number.ZeroExtend(max(number.Width(), bits.Len(uint(values)), 2))
	near := bits.Len(uint(max(values-1, 3)))
	wires := make([]rtl.Bit, values)
	for i := range wires {
		high := number.Slice(2, near).Is(i >> 2).And(number.DropLow(near).IsZero())
		wires[i] = number.Low(2).Is(i & 3).And(high)
	}
	return wires
}
