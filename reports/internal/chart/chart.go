// Package chart draws bars, lines and scatter plots as PNG, SVG or PDF.
package chart

import (
	"image/color"
	"io"
	"slices"

	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Image is a kind of picture file, named by its extension.
type Image string

// The kinds of picture file.
const (
	PNG Image = "png"
	SVG Image = "svg"
	PDF Image = "pdf"
)

// Chart is something to draw.
type Chart interface {
	panel() (panel, error)
}

// Frame is the text around a chart.
type Frame struct{ Title, X, Y string }

// panel is a chart, ready to draw. Its legend goes below it, where it can hide nothing.
type panel struct {
	plot   *plot.Plot
	height vg.Length
	legend legend
	// names stand left of the plot; the picture grows to hold the longest.
	names    []string
	captions []string
}

const (
	leastWidth  = 8.5 * vg.Inch
	leastPlot   = 6 * vg.Inch
	plotHeight  = 4 * vg.Inch
	margin      = 12
	fontSize    = 10
	lift        = 1.3 // centres digits, which have no descenders, on a line
	dotsPerInch = 130
)

// palette is Paul Tol's muted scheme, which people with any colour blindness can tell apart.
var palette = []color.Color{
	rgb(0x332288), rgb(0x88ccee), rgb(0xcc6677), rgb(0xddcc77), rgb(0x117733),
	rgb(0xaa4499), rgb(0x44aa99), rgb(0x999933), rgb(0x882255),
}

// Grey is for what has no colour left, and slate for a lone series, which must not be taken for one of a legend.
var grey, slate = rgb(0xbbbbbb), rgb(0x5b6f8f)

// MaxSeries is the number of series that get a colour of their own.
const MaxSeries = 9

func rgb(hex uint32) color.Color {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

func style(size vg.Length) text.Style {
	return text.Style{
		Color: color.Black, Handler: plot.DefaultTextHandler,
		Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
	}
}

func (f Frame) plot(vertical, horizontal bool) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = f.Title, f.X, f.Y
	p.Title.TextStyle.Font, p.Title.Padding = style(fontSize+3).Font, margin/2
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = style(fontSize).Font, style(fontSize).Font
		axis.Label.Padding, axis.Tick.Marker = margin/3, roundTicks{}
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, nil
	if vertical {
		grid.Vertical.Color = rgb(0xe4e4e4)
	}
	if horizontal {
		grid.Horizontal.Color = rgb(0xe4e4e4)
	}
	p.Add(grid)
	return p
}

// Write draws the charts one below another, in one picture.
func Write(w io.Writer, image Image, charts ...Chart) error {
	var panels []panel
	var captions []string
	width := leastWidth
	for _, chart := range charts {
		p, err := chart.panel()
		if err != nil {
			return err
		}
		panels = append(panels, p)
		width = max(width, p.leastWidth()+2*margin)
		for _, caption := range p.captions {
			if !slices.Contains(captions, caption) {
				captions, width = append(captions, caption), max(width, style(fontSize).Width(caption)+2*margin)
			}
		}
	}
	height := vg.Length(margin + len(captions)*entryHeight)
	for _, p := range panels {
		height += p.height + p.legend.height(width-2*margin) + margin
	}

	picture := newPicture(image, width, height)
	page := draw.New(picture)
	page.FillPolygon(color.White, []vg.Point{{}, {X: width}, {X: width, Y: height}, {Y: height}})
	top := height - margin
	strip := func(height vg.Length) draw.Canvas {
		top -= height
		return draw.Canvas{Canvas: picture, Rectangle: vg.Rectangle{
			Min: vg.Point{X: margin, Y: top}, Max: vg.Point{X: width - margin, Y: top + height},
		}}
	}
	for _, p := range panels {
		p.plot.Draw(strip(p.height))
		p.legend.draw(strip(p.legend.height(width - 2*margin)))
		top -= margin
	}
	top += margin
	centred := style(fontSize)
	centred.XAlign, centred.YAlign = draw.XCenter, draw.YCenter
	for _, caption := range captions {
		line := strip(entryHeight)
		line.FillText(centred, line.Center(), caption)
	}
	_, err := picture.WriteTo(w)
	return err
}

func (p panel) leastWidth() vg.Length {
	width := max(p.plot.Title.TextStyle.Width(p.plot.Title.Text), p.legend.columnWidth())
	for _, name := range p.names {
		width = max(width, style(fontSize).Width(name)+leastPlot)
	}
	return width
}

// pdfCanvas writes text in Windows-1252, the encoding of the fonts that it embeds.
type pdfCanvas struct{ *vgpdf.Canvas }

func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	var encoded []byte
	for _, r := range text {
		code, ok := charmap.Windows1252.EncodeRune(r)
		if !ok {
			code = '?'
		}
		encoded = append(encoded, code)
	}
	c.Canvas.FillString(face, at, string(encoded))
}

func newPicture(image Image, width, height vg.Length) vg.CanvasWriterTo {
	switch image {
	case SVG:
		return &svgCanvas{Canvas: vgsvg.New(width, height)}
	case PDF:
		return pdfCanvas{vgpdf.New(width, height)}
	default:
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	}
}
