package layout

import (
	"cmp"
	"math"
	"slices"
)

// The gaps across a row, and round the picture.
const nodeGap, laneGap, laneToNode, margin = 26, 12, 18, 12

// far is more than any picture is wide.
const far = 1 << 20

// tie is a pair of pins that should stand one above the other.
type tie struct {
	a, b   *pin
	weight int
}

// place sets the x of every cell and pin, so that wires are short and straight.
func (s *sheet) place() {
	for _, row := range s.rows {
		for i := 1; i < len(row); i++ {
			row[i].x = row[i-1].x + distance(row[i-1], row[i])
		}
		for _, c := range row {
			c.x -= row[len(row)-1].x / 2
		}
	}
	ties := s.ties()
	for range 3 {
		for _, c := range s.cells {
			spread(c, c.ins, true)
			spread(c, c.outs, false)
		}
		s.straighten(ties)
	}
	for _, t := range ties {
		_ = t.b.moveTo(t.a.x(), t.b.cell.ins, pinPitch-4) || t.a.moveTo(t.b.x(), t.a.cell.outs, trunkPitch-4)
	}
	left := math.MaxInt
	for _, c := range s.cells {
		left = min(left, c.x-c.width()/2)
	}
	for _, c := range s.cells {
		c.x += margin - left
	}
}

// distance is the least from the middle of a cell to that of the next.
func distance(a, b *cell) int {
	gap := laneToNode
	switch {
	case a.bypass != b.bypass:
		gap = 2 * nodeGap
	case a.node == nil && b.node == nil:
		gap = laneGap
	case a.node != nil && b.node != nil:
		gap = nodeGap
	}
	return a.width()/2 + gap + b.width()/2
}

func (s *sheet) ties() (ties []tie) {
	seen := map[hop]bool{}
	for _, route := range s.routes {
		for _, h := range route {
			if seen[h] {
				continue
			}
			seen[h] = true
			weight := 2
			switch from, to := h.from.cell, h.to.cell; {
			case from.node == nil && to.node == nil:
				weight = 6
			case len(h.from.span.pins()) > 2:
				weight = 1
			case from.node != nil && len(from.outs) == 1 && len(to.ins) == 1:
				weight = 12
			}
			ties = append(ties, tie{h.from, h.to, weight})
		}
	}
	return ties
}

// spread sets pins along a node's edge, in the order of what they lead to.
func spread(c *cell, pins []*pin, inputs bool) {
	if c.node == nil || len(pins) == 0 {
		return
	}
	towards := func(p *pin) int {
		sum, count := 0, 0
		for _, other := range p.span.pins() {
			if other.cell != c && (!inputs || len(p.span.upper) == 0 || other.cell.row != c.row || other.cell.node == nil) {
				sum, count = sum+other.x(), count+1
			}
		}
		mean := sum / max(count, 1)
		if len(p.span.upper) > 0 && len(p.span.lower) > 0 {
			return mean
		}
		// A wire that turns back takes an outer pin, and the nearest lane the outermost, so that the turns nest.
		return cmp.Compare(mean, c.x)*far - mean
	}
	slices.SortStableFunc(pins, func(p, q *pin) int { return cmp.Compare(towards(p), towards(q)) })
	room, slots, notch := c.node.W-2*c.node.Inset, len(pins), 0
	if inputs && c.node.Notch > 0 {
		slots, notch = slots+slots%2, c.node.Notch
	}
	for i, p := range pins {
		p.offset = (room-notch)*(2*i+1)/(2*slots) - room/2 + 2*i/slots*notch
	}
}

// moveTo takes the bend out of a wire by moving a node's pin, if it stays on the edge and a pitch from the others there.
// A pin that is alone on its edge keeps near the middle.
func (p *pin) moveTo(x int, edge []*pin, pitch int) bool {
	const nearMiddle, offCorner = 12, 8
	i, node := slices.Index(edge, p), p.cell.node
	if i < 0 || node == nil || slices.ContainsFunc(p.span.pins(), func(q *pin) bool { return q != p && q.x() == p.x() }) {
		return false
	}
	offset := x - p.cell.x
	away := max(offset, -offset)
	switch {
	case away > node.W/2-node.Inset-offCorner, len(edge) == 1 && away > nearMiddle && away > max(p.offset, -p.offset),
		node.Notch > 0 && slices.Contains(p.cell.ins, p) && (away < node.Notch/2+offCorner/2 || offset*p.offset < 0),
		i > 0 && offset < edge[i-1].offset+pitch, i+1 < len(edge) && offset > edge[i+1].offset-pitch:
		return false
	}
	p.offset = offset
	return true
}

// straighten slides groups of cells sideways for as long as that lowers the cost of the ties.
func (s *sheet) straighten(ties []tie) {
	tiesOf := make([][]tie, len(s.cells))
	for _, t := range ties {
		tiesOf[t.a.cell.id] = append(tiesOf[t.a.cell.id], t)
		tiesOf[t.b.cell.id] = append(tiesOf[t.b.cell.id], tie{t.b, t.a, t.weight})
	}
	const rounds = 12
	cost, saved := s.cost(ties), make([]int, len(s.cells))
	try := func(group []*cell, by int) bool {
		for i, c := range s.cells {
			saved[i] = c.x
		}
		s.slide(group, by)
		if after := s.cost(ties); after < cost {
			cost = after
			return true
		}
		for i, c := range s.cells {
			c.x = saved[i]
		}
		return false
	}
	for round, before := 0, math.MaxInt; round < rounds && cost < before; round++ {
		before = cost
		// A part that no wire joins to the rest has only the picture's width to draw it in.
		for _, c := range s.rows[0] {
			group := joined(c, tiesOf, func(tie) bool { return true })
			_ = try(group, s.slack(group, -far)) || try(group, s.slack(group, far))
		}
		for _, c := range s.cells {
			for _, t := range tiesOf[c.id] {
				if by := t.b.x() - t.a.x(); by != 0 {
					group := inLine(c, tiesOf)
					_ = try(group, by) || try(s.withPushed(group, by, tiesOf), by) || try(group[:1], by) || try(group, s.slack(group, by)) || try(group, cmp.Compare(by, 0)*laneGap)
				}
			}
		}
	}
}

// cost is the weighted length of the ties, with a charge for each that bends and for the picture's width.
func (s *sheet) cost(ties []tie) (cost int) {
	const bend, perWidth = 36, 4
	for _, t := range ties {
		if d := t.a.x() - t.b.x(); d != 0 {
			cost += t.weight * (max(d, -d) + bend)
		}
	}
	left, right := math.MaxInt32, math.MinInt32
	for _, row := range s.rows {
		if len(row) > 0 {
			first, last := row[0], row[len(row)-1]
			left, right = min(left, first.x-first.width()/2), max(right, last.x+last.width()/2)
		}
	}
	return cost + perWidth*(right-left)
}

// inLine returns a cell and all that straight wires join it to.
func inLine(c *cell, tiesOf [][]tie) []*cell {
	return joined(c, tiesOf, func(t tie) bool { return t.a.x() == t.b.x() })
}

func joined(c *cell, tiesOf [][]tie, holds func(tie) bool) []*cell {
	group := []*cell{c}
	for i := 0; i < len(group); i++ {
		for _, t := range tiesOf[group[i].id] {
			if holds(t) && !slices.Contains(group, t.b.cell) {
				group = append(group, t.b.cell)
			}
		}
	}
	return group
}

// withPushed adds to a group the cells that its move would push, and those in line with them.
func (s *sheet) withPushed(group []*cell, by int, tiesOf [][]tie) []*cell {
	group, step := slices.Clone(group), cmp.Compare(by, 0)
	for i := 0; i < len(group); i++ {
		c := group[i]
		if row, j := s.rows[c.row], c.index+step; j >= 0 && j < len(row) && (row[j].x-c.x-by)*step < distance(c, row[j]) && !slices.Contains(group, row[j]) {
			group = append(group, inLine(row[j], tiesOf)...)
		}
	}
	return group
}

// slack returns as much of a move as a group can make without pushing another cell.
func (s *sheet) slack(group []*cell, by int) int {
	step := cmp.Compare(by, 0)
	room := by * step
	for _, c := range group {
		if row, i := s.rows[c.row], c.index+step; i >= 0 && i < len(row) && !slices.Contains(group, row[i]) {
			room = min(room, (row[i].x-c.x)*step-distance(c, row[i]))
		}
	}
	return room * step
}

// slide moves a group, which pushes aside what is in its way.
func (s *sheet) slide(group []*cell, by int) {
	if by == 0 {
		return
	}
	for _, c := range group {
		c.x += by
	}
	step := cmp.Compare(by, 0)
	for _, c := range group {
		row := s.rows[c.row]
		for i := c.index + step; i >= 0 && i < len(row); i += step {
			overlap := distance(row[i-step], row[i]) - (row[i].x-row[i-step].x)*step
			if overlap <= 0 {
				break
			}
			row[i].x += overlap * step
		}
	}
}
