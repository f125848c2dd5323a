package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// tags writes the labels of spots, each where it covers no spot, no line and no other label.
type tags struct {
	all   []tag
	lines []plotter.XYs
}

type tag struct {
	plotter.XY
	Spot
}

// Plot implements [plot.Plotter].
func (ts tags) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	at := func(place plotter.XY) vg.Point { return vg.Point{X: x(place.X), Y: y(place.Y)} }
	room := room{bounds: c.Rectangle}
	for _, line := range ts.lines {
		for i := range line[1:] {
			room.takeLine(at(line[i]), at(line[i+1]))
		}
	}
	var ringed, others []tag
	for _, t := range ts.all {
		if t.Ringed {
			c.DrawGlyph(draw.GlyphStyle{Color: color.Black, Radius: ringRadius, Shape: draw.RingGlyph{}}, at(t.XY))
			ringed = append(ringed, t)
		} else {
			others = append(others, t)
		}
		room.taken = append(room.taken, around(at(t.XY), vg.Point{X: t.radius(), Y: t.radius()}))
	}
	label := style(fontSize - 1)
	label.XAlign, label.YAlign = draw.XCenter, draw.YCenter
	for _, t := range slices.Concat(ringed, others) {
		if t.Label == "" {
			continue
		}
		dot, clearance := at(t.XY), t.radius()
		if slices.ContainsFunc(ts.all, func(other tag) bool { return other != t && distance(dot, at(other.XY)) < crowded }) {
			clearance += 2 * leaderGap
		}
		box, found := room.take(dot, vg.Point{X: label.Width(t.Label)/2 + 2, Y: fontSize/2 + 0.5}, clearance)
		if !found {
			continue // the tables have it
		}
		if end := nearestIn(box, dot); distance(dot, end) > t.radius()+leaderGap {
			start := dot.Add(end.Sub(dot).Scale(t.radius() / distance(dot, end)))
			c.StrokeLines(draw.LineStyle{Color: slate, Width: 0.4}, []vg.Point{start, end})
			room.takeLine(start, end)
		}
		c.FillText(label, box.Min.Add(box.Max).Scale(0.5).Add(vg.Point{Y: lift}), t.Label)
		room.labels = append(room.labels, box)
	}
}

func (t tag) radius() vg.Length {
	if t.Ringed {
		return ringRadius
	}
	return dotRadius
}

const (
	// leaderGap is how far a label may stand from its spot with no line to it.
	leaderGap = 4
	// A label could be taken for that of a spot which is nearer than crowded to its own, so it stands off on a line.
	crowded = 18
)

// room is the space that is left for labels.
type room struct {
	bounds        vg.Rectangle
	taken, labels []vg.Rectangle
}

func (r *room) takeLine(from, to vg.Point) {
	for _, point := range along(from, to) {
		r.taken = append(r.taken, around(point, vg.Point{X: 1, Y: 1}))
	}
}

// take finds the nearest free box; if it can, one that a line from the dot reaches without crossing a label.
func (r *room) take(dot, half vg.Point, clearance vg.Length) (first vg.Rectangle, found bool) {
	for gap := clearance + 1.5; gap < r.bounds.Size().Y; gap += 2 * leaderGap {
		for _, degrees := range []float64{0, 45, 90, 225, 270, 180, 315, 135, 70, 250, 110, 290, 20, 200, 340, 160} {
			sin, cos := math.Sincos(degrees * math.Pi / 180)
			end := dot.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(gap))
			side := func(x float64) vg.Length { return vg.Length(max(-1, min(1, math.Round(4*x)))) }
			box := around(end.Add(vg.Point{X: side(cos) * half.X, Y: side(sin) * half.Y}), half)
			covers := func(other vg.Rectangle) bool { return overlap(other, box) }
			switch {
			case nearestIn(r.bounds, box.Min) != box.Min, nearestIn(r.bounds, box.Max) != box.Max:
			case slices.ContainsFunc(r.taken, covers), slices.ContainsFunc(r.labels, covers):
			case !r.crossesLabel(dot, end):
				return box, true
			case !found:
				first, found = box, true
			}
		}
	}
	return first, found
}

func (r *room) crossesLabel(from, to vg.Point) bool {
	return slices.ContainsFunc(along(from, to), func(point vg.Point) bool {
		return slices.ContainsFunc(r.labels, func(box vg.Rectangle) bool { return nearestIn(box, point) == point })
	})
}

// along returns points of a line that are too close for a label to fit between them.
func along(from, to vg.Point) (points []vg.Point) {
	steps := int(distance(from, to)/leaderGap) + 1
	for i := range steps + 1 {
		points = append(points, from.Add(to.Sub(from).Scale(vg.Length(i)/vg.Length(steps))))
	}
	return points
}

func nearestIn(box vg.Rectangle, point vg.Point) vg.Point {
	return vg.Point{X: max(box.Min.X, min(point.X, box.Max.X)), Y: max(box.Min.Y, min(point.Y, box.Max.Y))}
}

func distance(a, b vg.Point) vg.Length {
	return vg.Length(math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)))
}
