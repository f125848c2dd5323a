package layout

import (
	"math"
	"slices"
)

// trackPitch is the distance between wires that run across, and arrowRoom that from the last to the row below.
const trackPitch, arrowRoom = 9, 16

// route sets the y of every row and track, and then the paths.
func (s *sheet) route() {
	y := margin
	for row, channel := range s.channels {
		tracks := assignTracks(channel)
		if row > 0 && len(channel) > 0 {
			y += s.Stub
		}
		for _, span := range channel {
			span.y = y + span.y*trackPitch
		}
		if len(channel) > 0 {
			y += max(tracks-1, 0)*trackPitch + arrowRoom
		}
		if row < len(s.rows) {
			y += s.setRow(row, y)
		}
	}
	s.Height = y + margin
	for i, route := range s.routes {
		s.Links[i].Path = path(route)
	}
	for _, span := range slices.Concat(s.channels...) {
		s.Junctions = append(s.Junctions, span.junctions()...)
	}
}

// setRow gives a row's nodes their corners, and returns its height.
func (s *sheet) setRow(row, y int) (height int) {
	left, right := math.MaxInt32, 0
	for _, c := range s.rows[row] {
		if s.Width = max(s.Width, c.x+c.width()/2+margin); !c.bypass {
			left, right = min(left, c.x), max(right, c.x)
		}
		if c.node != nil {
			height = max(height, c.node.H)
		}
	}
	for _, c := range s.rows[row] {
		if c.node != nil {
			c.node.Point = Point{c.x - c.node.W/2, y + (height-c.node.H)/2}
		}
	}
	if bar := s.barIn(row); bar != nil {
		left = min(left, right)
		bar.Point = Point{min(left-laneToNode, right+laneToNode-bar.W), y}
		bar.W = right + laneToNode - bar.X
		s.Width = max(s.Width, bar.X+bar.W+margin)
		return bar.H
	}
	return height
}

func (s *span) extent() (left, right int) {
	left, right = math.MaxInt, math.MinInt
	for _, p := range s.pins() {
		left, right = min(left, p.x()), max(right, p.x())
	}
	return left, right
}

// assignTracks leaves the number of each span's track in its y, and returns how many tracks there are.
func assignTracks(channel []*span) (tracks int) {
	var order []*span
	for _, span := range channel {
		if left, right := span.extent(); left < right {
			order = insertBest(order, span)
		}
	}
	for range 3 {
		for _, span := range slices.Clone(order) {
			i := slices.Index(order, span)
			order = insertBest(slices.Delete(order, i, i+1), span)
		}
	}
	for i, span := range order {
		left, right := span.extent()
		for _, above := range order[:i] {
			if l, r := above.extent(); l < right+laneGap && left < r+laneGap {
				span.y = max(span.y, above.y+1)
			}
		}
		tracks = max(tracks, span.y+1)
	}
	return tracks
}

// insertBest puts a span among others, which are listed from the top down, where it crosses them least.
func insertBest(order []*span, s *span) []*span {
	best, lowest, cost := 0, 0, 0
	for i, other := range order {
		if cost += costAbove(other, s) - costAbove(s, other); cost < lowest {
			best, lowest = i+1, cost
		}
	}
	return slices.Insert(order, best, s)
}

// costAbove counts the crossings if a's track lies above b's. Wires that would run along each other count as many.
func costAbove(a, b *span) (cost int) {
	const tooClose, touching, overlap = 6, 20, 400
	within := func(pins []*pin, s *span) (count int) {
		left, right := s.extent()
		for _, p := range pins {
			if left <= p.x() && p.x() <= right {
				count++
			}
		}
		return count
	}
	for _, down := range a.lower {
		for _, up := range b.upper {
			switch d := down.x() - up.x(); {
			case max(d, -d) < tooClose/2:
				cost += overlap
			case max(d, -d) < tooClose:
				cost += touching
			}
		}
	}
	return cost + within(a.lower, b) + within(b.upper, a)
}

// junctions returns the points at which a span's wire branches.
func (s *span) junctions() (points []Point) {
	left, right := s.extent()
	pins := s.pins()
	for i, p := range pins {
		inLine := slices.ContainsFunc(pins[:i], func(q *pin) bool { return q.x() == p.x() })
		if point := (Point{p.x(), s.y}); left < right && (inLine || left < p.x() && p.x() < right) && !slices.Contains(points, point) {
			points = append(points, point)
		}
	}
	return points
}

func path(route []hop) []Point {
	first, last := route[0].from, route[len(route)-1].to
	points := []Point{{first.x(), first.cell.node.Y + first.cell.node.H}}
	for _, h := range route {
		if y := h.from.span.y; h.from.x() != h.to.x() {
			points = append(points, Point{h.from.x(), y}, Point{h.to.x(), y})
		}
	}
	return append(points, Point{last.x(), last.cell.node.Y})
}
