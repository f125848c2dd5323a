package layout

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// The search for an order starts afresh up to maxTries times, and less often as the cells outnumber tryBudget/maxTries.
const maxTries, tryBudget, sweeps = 100, 10000, 4

// order sorts each row so that few wires cross.
func (s *sheet) order() {
	random := rand.New(rand.NewPCG(1, 1))
	var best [][]*cell
	fewest := math.MaxInt
	for range min(maxTries, 1+tryBudget/(len(s.cells)+1)) {
		for range sweeps {
			for row := range s.rows {
				s.sortRow(row, func(c *cell) []*pin { return c.ins })
			}
			for row := range slices.Backward(s.rows) {
				s.sortRow(row, func(c *cell) []*pin { return c.outs })
			}
		}
		s.swapNeighbours()
		total := 0
		for _, channel := range s.channels {
			total += crossingCost*tangle(channel) + s.slant(channel)
		}
		if total < fewest {
			fewest, best = total, nil
			for _, row := range s.rows {
				best = append(best, slices.Clone(row))
			}
		}
		for _, row := range s.rows {
			random.Shuffle(len(row), func(i, j int) { row[i], row[j] = row[j], row[i] })
			renumber(row)
		}
	}
	s.rows = best
	for _, row := range s.rows {
		renumber(row)
	}
}

// scale is the width of a row while cells have an order but no x, and a crossing is as bad as that much slant.
const scale, crossingCost = 1 << 16, 1 << 15

func (s *sheet) spot(c *cell) int { return scale * (2*c.index + 1) / (2 * len(s.rows[c.row])) }

// slant estimates how far a channel's wires run sideways.
func (s *sheet) slant(channel []*span) (total int) {
	for _, span := range channel {
		left, right := scale, 0
		for _, p := range span.pins() {
			left, right = min(left, s.spot(p.cell)), max(right, s.spot(p.cell))
		}
		total += right - left
	}
	return total
}

func renumber(row []*cell) {
	for i, c := range row {
		c.index = i
	}
}

// sortRow puts each cell at the mean place of what one of its sides is wired to. Bypasses go last.
func (s *sheet) sortRow(row int, side func(*cell) []*pin) {
	keys := make([]int, len(s.rows[row]))
	for i, c := range s.rows[row] {
		sum, count := 0, 0
		for _, p := range side(c) {
			others := p.span.upper
			if len(others) == 0 || others[0].cell.row == row && len(p.span.lower) > 0 {
				others = p.span.lower
			}
			for _, other := range others {
				sum, count = sum+s.spot(other.cell), count+1
			}
		}
		if keys[i] = s.spot(c); count > 0 {
			keys[i] = sum / count
		}
		if c.bypass {
			keys[i] += scale
		}
	}
	slices.SortStableFunc(s.rows[row], func(a, b *cell) int { return cmp.Compare(keys[a.index], keys[b.index]) })
	renumber(s.rows[row])
}

// swapNeighbours exchanges cells that stand side by side for as long as that spares crossings.
func (s *sheet) swapNeighbours() {
	for improved := true; improved; {
		improved = false
		for _, row := range s.rows {
			for i := 1; i < len(row); i++ {
				a, b := row[i-1], row[i]
				before := tangleAt(a, b)
				a.index, b.index = b.index, a.index
				// Where it costs nothing, the first row keeps the order in which it was given.
				after := tangleAt(a, b)
				if a.bypass == b.bypass && (after < before || after == before && a.row == 0 && b.id < a.id) {
					row[i-1], row[i], improved = b, a, true
				} else {
					a.index, b.index = b.index, a.index
				}
			}
		}
	}
}

// tangleAt counts the crossings that the order of two neighbours can change: those among their own spans.
func tangleAt(a, b *cell) int {
	return tangle(spansOf(a.ins, b.ins)) + tangle(spansOf(a.outs, b.outs))
}

func spansOf(sides ...[]*pin) []*span {
	spans := make([]*span, 0, 16)
	for _, side := range sides {
		for _, p := range side {
			if !slices.Contains(spans, p.span) {
				spans = append(spans, p.span)
			}
		}
	}
	return spans
}

func tangle(channel []*span) (count int) {
	for i, a := range channel {
		for _, b := range channel[:i] {
			count += crossings(a, b)
		}
	}
	return count
}

// crossings estimates how often two spans cross, from the order of their pins alone.
func crossings(a, b *span) int {
	count := min(intrusions(a, b), intrusions(b, a))
	if a.isShort() && b.isShort() {
		return 8 * count
	}
	return count
}

// isShort reports whether a span is all the wire between a node and the one that it stands over.
func (s *span) isShort() bool {
	return len(s.upper) == 1 && len(s.lower) == 1 && s.upper[0].cell.node != nil && s.upper[0].cell.node.Pull == Down && s.lower[0].cell.node != nil
}

// intrusions counts the pins that are on the wrong side if a is to keep left of b, or, where a turns back
// without crossing the channel, the pins of b that it fences in.
func intrusions(a, b *span) int {
	if len(a.upper) == 0 || len(a.lower) == 0 {
		return between(b.upper, a.upper) + between(b.lower, a.lower)
	}
	if len(b.upper) == 0 || len(b.lower) == 0 {
		return math.MaxInt
	}
	return min(leftOf(b.upper, a.upper), rightOf(a.upper, b.upper)) + min(leftOf(b.lower, a.lower), rightOf(a.lower, b.lower))
}

func indexRange(pins []*pin) (low, high int) {
	low, high = math.MaxInt, -1
	for _, p := range pins {
		low, high = min(low, p.cell.index), max(high, p.cell.index)
	}
	return low, high
}

func countIn(pins []*pin, low, high int) (count int) {
	for _, p := range pins {
		if low < p.cell.index && p.cell.index < high {
			count++
		}
	}
	return count
}

// between, leftOf and rightOf count the pins that lie between two of others, left of one, and right of one.
func between(pins, others []*pin) int {
	low, high := indexRange(others)
	return countIn(pins, low, high)
}

func leftOf(pins, others []*pin) int {
	_, high := indexRange(others)
	return countIn(pins, -1, high)
}

func rightOf(pins, others []*pin) int {
	low, _ := indexRange(others)
	return countIn(pins, low, math.MaxInt)
}
