package rtl

import (
	"slices"
	"strings"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// Phrase is words with values in them, which a simulation fills in. The zero Phrase is empty.
//
// Words add no gate to a design. What is built only for them goes into its [netlist.Story].
type Phrase struct{ parts []part }

type part struct {
	netlist.Part
	high, low     []Bit // it is told while these are
	value, places Bus
}

// Say tells what happens in each cycle in which the enclosing conditions hold:
//
//	m.Say("The count falls to {}.", rtl.Count(count.Next()))
func (m *Module) Say(text string, values ...Phrase) { m.Tell(netlist.Step, "", Words(text, values...)) }

// Tell is [Module.Say] for any topic.
func (m *Module) Tell(topic netlist.Topic, label string, phrase Phrase) {
	sentence := netlist.Sentence{Topic: topic, Label: label, Module: m.graph.Module, When: m.telling()}
	if sentence.When == netlist.Zero {
		return
	}
	for _, p := range phrase.parts {
		p.When, p.Nets, p.Places = m.trigger(p.high, p.low), m.nets(p.value), m.nets(p.places)
		sentence.Parts = append(sentence.Parts, p.Part)
	}
	m.design.Story.Sentences = append(m.design.Story.Sentences, sentence)
}

// While tells the sentences in body only while the condition is high. Unlike [Module.If], it leaves assignments alone.
func (m *Module) While(condition Bit, body func()) {
	m.heard = append(m.heard, condition)
	body()
	m.heard = m.heard[:len(m.heard)-1]
}

// Aside marks the logic that is built until the returned function is called as only for words:
//
//	defer m.Aside()()
//
// Equal gates are built once. Without the mark, one that the design asks for later
// would stand where the words did, in their scope and with another number.
func (m *Module) Aside() (end func()) {
	outer := m.graph.Private
	m.graph.Private = true
	return func() { m.graph.Private = outer }
}

func (m *Module) telling() netlist.Net {
	return m.trigger(append([]Bit{m.active.holds}, m.heard...), nil)
}

// trigger is high while some bits are high and others low.
func (m *Module) trigger(high, low []Bit) netlist.Net {
	defer m.Aside()()
	return m.net(All(high...).AndNot(Any(low...)))
}

// Words returns the text with a value in the place of each {}.
func Words(text string, values ...Phrase) (phrase Phrase) {
	pieces := strings.Split(text, "{}")
	if len(pieces) != len(values)+1 {
		(*Module)(nil).fail("%q has %d places for values, but is given %d", text, len(pieces)-1, len(values))
	}
	for i, piece := range pieces {
		if piece != "" {
			phrase.parts = append(phrase.parts, part{Part: netlist.Part{Text: piece}})
		}
		if i < len(values) {
			phrase.parts = append(phrase.parts, values[i].parts...)
		}
	}
	return phrase
}

// If returns the phrase while the condition is high, and else nothing.
func (p Phrase) If(condition Bit) Phrase {
	parts := slices.Clone(p.parts)
	for i := range parts {
		parts[i].high = append(slices.Clip(parts[i].high), condition)
	}
	return Phrase{parts}
}

// Unless returns the phrase while the condition is low, and else nothing.
func (p Phrase) Unless(condition Bit) Phrase {
	parts := slices.Clone(p.parts)
	for i := range parts {
		parts[i].low = append(slices.Clip(parts[i].low), condition)
	}
	return Phrase{parts}
}

// Either returns one of two phrases.
func Either(condition Bit, whenHigh, whenLow Phrase) Phrase {
	return Words("{}{}", whenHigh.If(condition), whenLow.Unless(condition))
}

// Count writes an unsigned value in decimal.
func Count(value Value) Phrase {
	return written(netlist.Part{Style: netlist.Decimal}, value.Bus(), Bus{})
}

// Signed writes a two's complement value in decimal, less a bias.
func Signed(value Bus, bias int) Phrase {
	return written(netlist.Part{Style: netlist.Decimal, Signed: true, Offset: -bias}, value, Bus{})
}

// Bits writes every bit of a value.
func Bits(value Value) Phrase {
	return written(netlist.Part{Style: netlist.Binary}, value.Bus(), Bus{})
}

// Digits writes four bits to a digit, as hexadecimal or binary-coded decimal, with leading zeros up to a least number.
func Digits(value Bus, least int) Phrase {
	return written(netlist.Part{Style: netlist.Hexadecimal, Offset: least}, value, Bus{})
}

// Point says where the binary point of a register or a wire lies, and which bits after it matter.
type Point struct {
	// Whole is the number of bits above the point. In two's complement, if Signed, the sign is one of them.
	Whole  int
	Signed bool
	// Places is how many bits after the point are always written. The others are written as far
	// as the last one, or if Rounds, as a bar and then guard, round and sticky: 1.011|101.
	Places Bus
	Rounds bool
}

// Of writes a value in binary, with its point.
func (p Point) Of(value Bus) Phrase {
	value = value.PadLow(max(value.Width(), p.Whole+1))
	how := netlist.Part{Style: netlist.Binary, Signed: p.Signed, Offset: value.Width() - p.Whole}
	if p.Rounds {
		how.Style = netlist.Significand
	}
	return written(how, value, p.Places)
}

func written(how netlist.Part, value, places Bus) Phrase {
	return Phrase{[]part{{Part: how, value: value, places: places}}}
}
