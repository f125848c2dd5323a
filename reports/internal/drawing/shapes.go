package drawing

import (
	"slices"
	"strconv"

	"github.com/fpusim/fpusim/reports/internal/drawing/layout"
)

// slant is how far a sloping side leans, and notch the width of the cut in an adder's top.
const slant, notch = 12, 20

// selectLength is how far the dashes that stand for a control wire reach.
const selectLength = 15

// nodeFor returns a node with room for a kind's shape around a caption.
func nodeFor(kind Kind, text caption) layout.Node {
	w, h := text.size()
	switch kind {
	case Port:
		return layout.Node{W: max(w+22, 44), H: h + 10, Inset: 4}
	case Register:
		return layout.Node{W: max(w+34, 96), H: h + 10}
	case Adder:
		return layout.Node{W: max(w+2*slant+22, 96), H: h + 22, Inset: slant, Notch: notch}
	case Shifter:
		return layout.Node{W: max(w+2*slant+14, 96), H: h + 16, Inset: slant}
	case Multiplexer:
		return layout.Node{W: max(w+2*slant+8, 64), H: h + 8, Inset: 6, Pull: layout.Down}
	}
	return layout.Node{W: max(w+22, 72), H: h + 16, Inset: 4}
}

// shape draws a block.
func (c *canvas) shape(kind Kind, n layout.Node, text caption) {
	x, y, w, h := n.X, n.Y, n.W, n.H
	middle := layout.Point{X: x + w/2, Y: y + h/2}
	switch kind {
	case Port:
		c.box("d-shape", x, y, w, h, h/2)
	case Register:
		c.box("d-shape", x, y, w, h, 0)
		c.path("d-mark", "M%d %dl8 5l-8 5", x, middle.Y-5)
	case Adder:
		horn := (w - notch) / 2
		c.path("d-shape", "M%d %dh%dl%d 10l%[4]d -10h%[3]dl-%[5]d %dH%dz", x, y, horn, notch/2, slant+4, h, x+slant+4)
		middle.Y += 5
	case Shifter:
		c.path("d-shape", "M%d %dh%dl-%d %dH%dz", x+slant, y, w-slant, slant, h, x)
	case Multiplexer:
		c.path("d-shape", "M%d %dh%dl-%d %dH%dz", x, y, w, slant, h, x+slant)
		c.path("d-select", "M%d %dh-%d", x+slant/2, middle.Y, selectLength)
	case Control:
		c.box("d-shape", x, y, w, h, 10)
		c.path("d-select", "M%d %dh-%dm%[3]d -8h-%[3]dm%[3]d 16h-%[3]d", x, middle.Y, selectLength)
	default:
		c.box("d-shape", x, y, w, h, 4)
	}
	c.caption(text, middle.X, middle.Y)
}

// key shows under the picture what its shapes mean.
func (c *canvas) key(g *layout.Graph, blocks []*block) {
	const height, shapeWidth, gap = 22, 44, 18
	x := 18
	for _, kind := range []Kind{Register, Adder, Shifter, Multiplexer} {
		if slices.ContainsFunc(blocks, func(b *block) bool { return b.kind == kind }) {
			c.printf(`<g class="d-%v" transform="translate(%d %d) scale(.5)">`, kind, x, g.Height+2)
			c.shape(kind, layout.Node{W: 72, H: 28}, caption{})
			c.printf("</g>")
			c.text("d-note d-start", x+shapeWidth, g.Height+13, kind.String())
			x += shapeWidth + textWidth(kind.String(), noteSize) + gap
		}
	}
	g.Width, g.Height = max(g.Width, x), g.Height+height
}

// slash marks the width of a bus just under its pin.
func (c *canvas) slash(pin layout.Point, width int) {
	c.path("d-wire", "M%d %dl8 -6", pin.X-4, pin.Y+13)
	c.text("d-note d-start", pin.X+6, pin.Y+14, strconv.Itoa(width))
}
