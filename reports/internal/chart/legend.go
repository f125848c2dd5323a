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

// grid returns the fewest rows that fit a width, and the columns that they take.
func (l legend) grid(width vg.Length) (rows, columns int) {
	most := max(1, int(width/l.columnWidth()))
	rows = (len(l) + most - 1) / most
	return rows, (len(l) + rows - 1) / max(1, rows)
}

func (l legend) height(width vg.Length) vg.Length {
	rows, _ := l.grid(width)
	return vg.Length(rows)*entryHeight + margin/2
}

func (l legend) draw(c draw.Canvas) {
	label := style(fontSize)
	label.YAlign = draw.YCenter
	rows, columns := l.grid(c.Size().X)
	columnWidth := l.columnWidth()
	left := c.Center().X - vg.Length(columns)*columnWidth/2
	for i, e := range l {
		x, y := left+vg.Length(i/rows)*columnWidth, c.Max.Y-vg.Length(i%rows+1)*entryHeight
		box := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{
			Min: vg.Point{X: x, Y: y - sampleHeight/2.0}, Max: vg.Point{X: x + sampleWidth, Y: y + sampleHeight/2.0},
		}}
		for _, sample := range e.samples {
			sample.Thumbnail(&box)
		}
		c.FillText(label, vg.Point{X: x + sampleWidth + margin/2, Y: y + lift}, e.name)
	}
}
