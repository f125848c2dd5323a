// Package drawing draws a design as SVG: its datapath as a block diagram, and its state machines.
// Both come from the netlist alone, so any design has them.
//
// The layout is the package's own. A block diagram needs buses that branch, square corners, pins in
// set places and pipeline registers that wires pass through. Graphviz's layered engine draws an edge
// for each pair of nodes, and in Go it comes as WebAssembly, with a runtime to run it.
package drawing

import (
	"io"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// Picture is a finished drawing. Its ids and styles are such that a datapath and a state diagram may share a page.
type Picture struct {
	// Parts are the elements that the class "lit" shows as active.
	Parts []Part
	svg   string
}

// Part is one element of a picture.
type Part struct {
	// ID is the id of its SVG element.
	ID, Label string
	Kind      Kind
	// Nets light a block when they change, and a state or a transition while its one net is high.
	Nets []netlist.Net
}

// Kind is what a part is, and so how it is drawn.
type Kind uint8

// The kinds of part.
const (
	Logic Kind = iota
	Port
	Register
	Adder
	Shifter
	Multiplexer
	Control
	State
	Transition
)

// String returns the kind's name in lower case.
func (k Kind) String() string {
	return [...]string{"logic", "port", "register", "adder", "shifter", "multiplexer", "control", "state", "transition"}[k]
}

// WriteSVG writes one <svg> element, which refers to nothing outside itself and follows the reader's light or dark scheme.
func (p *Picture) WriteSVG(w io.Writer) error {
	_, err := io.WriteString(w, p.svg)
	return err
}
