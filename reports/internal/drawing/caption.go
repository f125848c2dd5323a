package drawing

import (
	"strings"
	"unicode/utf8"
)

// The sizes of type, and the heights of its lines.
const nameSize, nameHeight, noteSize, noteHeight = 13, 14, 10, 12

// caption is the text in a shape: a name in bold, and notes under it.
type caption struct{ name, notes []string }

// newCaption breaks a long name into lines.
func newCaption(name string, notes ...string) caption {
	const lineLength = 13
	c := caption{notes: notes}
	for _, word := range strings.Fields(spoken(name)) {
		if last := len(c.name) - 1; last >= 0 && len(c.name[last])+len(word) < lineLength {
			c.name[last] += " " + word
		} else {
			c.name = append(c.name, word)
		}
	}
	return c
}

func spoken(name string) string { return strings.ReplaceAll(name, "_", " ") }

func (c caption) size() (w, h int) {
	for _, text := range c.name {
		w = max(w, textWidth(text, nameSize))
	}
	for _, text := range c.notes {
		w = max(w, textWidth(text, noteSize))
	}
	return w, len(c.name)*nameHeight + len(c.notes)*noteHeight
}

// textWidth is a little more than a text takes in Helvetica and its like.
func textWidth(text string, size int) int {
	tenths := 0
	for _, r := range text {
		switch {
		case strings.ContainsRune("ijltfr .,:;", r):
			tenths += 4
		case r == 'm' || r == 'w' || 'A' <= r && r <= 'Z' || r >= utf8.RuneSelf:
			tenths += 9
		default:
			tenths += 6
		}
	}
	return tenths * size / 10
}

// caption draws a caption about a point.
func (c *canvas) caption(text caption, x, y int) {
	const descent = 3
	_, h := text.size()
	y -= h/2 + descent
	for _, name := range text.name {
		y += nameHeight
		c.text("d-name", x, y, name)
	}
	for _, note := range text.notes {
		y += noteHeight
		c.text("d-note", x, y, note)
	}
}
