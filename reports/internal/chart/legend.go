package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// legend lays its entries out in as many columns as fit.
type legend []entry

type entry struct {
	name    string
	samples []plot.Thumbnailer
}

const (
	sampleWidth  = 18
	sampleHeight = 9
	entryHeight  = 15
)

func (l *legend) add(name string, samples ...plot.Thumbnailer) { *l = append(*l, entry{name, samples}) }

func (l legend) columnWidth() vg.Length {
	var widest vg.Length
	for _, e := range l {
		widest = max(widest, style(fontSize).Width(e.name))
	}
	return sampleWidth + widest + 2*margin
}

func (l legend) columns(width vg.Length) int { return max(1, int(width/l.columnWidth())) }

func (l legend) height(width vg.Length) vg.Length {
	if len(l) == 0 {
		return 0
	}
	columns := l.columns(width)
	return vg.Length((len(l)+columns-1)/columns)*entryHeight + margin/2
}

func (l legend) draw(c draw.Canvas) {
	label := style(fontSize)
	label.YAlign = draw.YCenter
	columns, columnWidth := min(len(l), l.columns(c.Size().X)), l.columnWidth()
	left := c.Center().X - vg.Length(columns)*columnWidth/2
	for i, e := range l {
		x, y := left+vg.Length(i%columns)*columnWidth, c.Max.Y-vg.Length(i/columns+1)*entryHeight
		box := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{
			Min: vg.Point{X: x, Y: y - sampleHeight/2.0}, Max: vg.Point{X: x + sampleWidth, Y: y + sampleHeight/2.0},
		}}
		for _, sample := range e.samples {
			sample.Thumbnail(&box)
		}
		c.FillText(label, vg.Point{X: x + sampleWidth + margin/2, Y: y + lift}, e.name)
	}
}
