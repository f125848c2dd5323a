package netlist

// Story is what a design says of itself: sentences, with the nets that decide
// when each is told and that fill in its values. A [Teller] reads them out.
type Story struct {
	// Gates are taps, like the triggers of a logic analyzer: conditions and bits that only the
	// sentences read. They drive nothing in the design, and are never costed or exported.
	// Their nets are numbered on from the end of [Netlist.Gates].
	Gates     []Gate
	Sentences []Sentence
}

// Topic says where a sentence belongs in an explanation.
type Topic uint8

// The topics.
const (
	// Step tells what happens in a cycle.
	Step Topic = iota
	// Rounding tells how the result was rounded and why a flag rose. It comes after all the steps.
	Rounding
	// Register gives, in every cycle, the value of what its label names.
	Register
	// Fact gives a bit for programs to read. Its label is guard, round, sticky or increment.
	Fact
)

// Sentence is told in each cycle in which When is high.
type Sentence struct {
	Topic  Topic
	Label  string
	Module ModuleID
	// Stage is that of the pipeline in which it is told, from 1, or else 0.
	Stage int
	When  Net
	Parts []Part
}

// Style says how a part of a sentence is written.
type Style uint8

// The styles.
const (
	// Text is the part's text as it is.
	Text Style = iota
	// Decimal is the value plus Offset.
	Decimal
	// Binary has Offset bits after the point. It always shows as many of them as Places
	// says, and the others as far as the last one. With no point, it shows every bit.
	Binary
	// Hexadecimal has at least Offset digits. It serves for binary-coded decimal too.
	Hexadecimal
	// Significand is Binary, but the bits after Places are a bar and then guard, round and sticky: 1.011|101.
	Significand
)

// Part is a piece of a sentence. It is left out while When is low.
type Part struct {
	When  Net
	Style Style
	Text  string
	// Nets hold the value, low bit first, in two's complement if Signed.
	Nets   []Net
	Signed bool
	Offset int
	Places []Net
}
