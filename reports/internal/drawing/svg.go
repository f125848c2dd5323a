package drawing

import (
	"fmt"
	"html"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fpusim/fpusim/reports/internal/drawing/layout"
)

// style has every rule under the picture's own class, so that none reaches a page around it.
const style = `@{--paper:#fff;--ink:#1c2430;--faint:#566173;--wire:#46505f;--logic:#f1f2f4;--register:#d9e8fb;--adder:#fde3cf;--shifter:#dcf1dc;` +
	`--control:#efe4fa;--select:#8250c4;--lit:#ffd84d;--glow:#c2410c;background:var(--paper);font:12px Helvetica,Arial,sans-serif}
@media(prefers-color-scheme:dark){@{--paper:#14181f;--ink:#e8ecf2;--faint:#b4bdcb;--wire:#9aa5b5;--logic:#282e38;--register:#1d3a5f;` +
	`--adder:#59361c;--shifter:#1f452b;--control:#3b2a55;--select:#bb95f0;--lit:#6e5600;--glow:#ffc933}}
@ text{fill:var(--ink);text-anchor:middle}
@ .d-name{font-weight:bold}
@ .d-note{font-size:10px;fill:var(--faint)}
@ .d-start{text-anchor:start}
@ .d-wire{fill:none;stroke:var(--wire);stroke-width:1.3;stroke-linejoin:round}
@ .d-tip{fill:var(--wire)}
@ .d-select{fill:none;stroke:var(--select);stroke-width:1.3;stroke-dasharray:3 2}
@ .d-shape{fill:var(--logic);stroke:var(--ink);stroke-width:1.3;stroke-linejoin:round}
@ .d-mark{fill:none;stroke:var(--ink)}
@ .d-port .d-shape{fill:var(--paper)}
@ .d-register .d-shape,@ .d-state .d-shape{fill:var(--register)}
@ .d-adder .d-shape{fill:var(--adder)}
@ .d-shifter .d-shape{fill:var(--shifter)}
@ .d-control .d-shape{fill:var(--control);stroke:var(--select)}
@ .d-transition{fill:none;stroke:none;stroke-width:3;stroke-linejoin:round}
@ .d-transition.lit{stroke:var(--glow)}
@ g.lit .d-shape{fill:var(--lit);stroke:var(--glow);stroke-width:2.6}
`

// canvas collects the elements of a picture.
type canvas struct {
	strings.Builder
	// name is the picture's class, and starts its ids.
	name  string
	parts []Part
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format, args...) }

// add enters a part, and draws it as a group.
func (c *canvas) add(part Part, title string, draw func()) {
	part.ID = fmt.Sprintf("%s-%d", c.name, len(c.parts))
	c.parts = append(c.parts, part)
	c.printf(`<g id="%s" class="d-%v"><title>%s</title>`, part.ID, part.Kind, escape(title))
	draw()
	c.printf("</g>\n")
}

func (c *canvas) path(class, format string, args ...any) {
	c.printf(`<path class="%s" d="%s"/>`, class, fmt.Sprintf(format, args...))
}

func (c *canvas) box(class string, x, y, w, h, radius int) {
	c.printf(`<rect class="%s" x="%d" y="%d" width="%d" height="%d" rx="%d"/>`, class, x, y, w, h, radius)
}

func (c *canvas) text(class string, x, y int, text string) {
	c.printf(`<text class="%s" x="%d" y="%d">%s</text>`, class, x, y, escape(text))
}

// wires draws every link with its arrowhead, and a dot where one branches.
func (c *canvas) wires(g *layout.Graph) {
	// As one path, branches that share a trunk do not darken its edges.
	var lines, tips strings.Builder
	for _, link := range g.Links {
		lines.WriteString(line(link.Path) + "\n")
		tips.WriteString(arrowhead(link.Path))
	}
	c.path("d-wire", "%s", &lines)
	c.path("d-tip", "%s", &tips)
	for _, p := range g.Junctions {
		c.printf(`<circle class="d-tip" cx="%d" cy="%d" r="2.6"/>`, p.X, p.Y)
	}
}

func line(points []layout.Point) string {
	d := fmt.Sprintf("M%d %d", points[0].X, points[0].Y)
	for i, p := range points[1:] {
		if p.X == points[i].X {
			d += fmt.Sprint("V", p.Y)
		} else {
			d += fmt.Sprint("H", p.X)
		}
	}
	return d
}

func arrowhead(points []layout.Point) string {
	end := points[len(points)-1]
	return fmt.Sprintf("M%d %dl-3.5 -8h7z", end.X, end.Y)
}

// finish wraps what was drawn, and puts lines of small print under it.
func (c *canvas) finish(title string, g *layout.Graph, smallPrint ...string) *Picture {
	const edge = 12
	left, right, height := 0, g.Width+edge, g.Height
	for _, node := range g.Nodes {
		left = min(left, node.X-selectLength-2)
	}
	for _, text := range smallPrint {
		height += noteHeight
		c.text("d-note d-start", left+edge, height, text)
		right = max(right, left+2*edge+textWidth(text, noteSize))
	}
	height += edge
	class := "fpusim-" + c.name
	rules := strings.NewReplacer("@media", "@media", "@", "."+class).Replace(style)
	return &Picture{Parts: c.parts, svg: fmt.Sprintf(
		`<svg xmlns="http://www.w3.org/2000/svg" class="%s" viewBox="%d 0 %d %d" width="%[3]d" height="%[4]d" role="img">`+
			"\n<title>%s</title>\n<style>\n%s</style>\n%s\n</svg>\n",
		class, left, right-left, height, escape(title), rules, c.String())}
}

// escape makes text safe in XML and HTML, neither of which can hold a control character.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return utf8.RuneError
		}
		return r
	}, text))
}
