package netlist

import (
	"fmt"
	"math/big"
	"strings"
)

// Told is a sentence with the values of one cycle.
type Told struct {
	Topic  Topic
	Label  string
	Module ModuleID
	Stage  int
	Text   string
}

// Teller reads a netlist's [Story] off a simulation.
type Teller struct {
	story Story
	first Net    // of the taps
	taps  []bool // by net, from first
	high  func(Net) bool
}

// NewTeller returns a teller for a simulation that starts at power-up.
func NewTeller(n *Netlist) *Teller {
	t := &Teller{story: n.Story, first: Net(len(n.Gates)), taps: make([]bool, len(n.Story.Gates))}
	for i, gate := range n.Story.Gates {
		t.taps[i] = gate.Kind == Flop && gate.In[1] == One
	}
	return t
}

// Cycle returns the sentences of a cycle, in the order in which they were declared, given the
// settled level of each net of the design. Taps may hold state, so it must see every cycle.
func (t *Teller) Cycle(high func(Net) bool) (told []Told) {
	t.high = high
	t.settle()
	for _, s := range t.story.Sentences {
		if t.bit(s.When) {
			told = append(told, Told{Topic: s.Topic, Label: s.Label, Module: s.Module, Stage: s.Stage, Text: t.text(s.Parts)})
		}
	}
	t.clock()
	return told
}

func (t *Teller) bit(net Net) bool {
	switch {
	case net <= One:
		return net == One
	case net < t.first:
		return t.high(net)
	}
	return t.taps[net-t.first]
}

func (t *Teller) settle() {
	for i, gate := range t.story.Gates {
		switch a, b, c := gate.In[0], gate.In[1], gate.In[2]; gate.Kind {
		case Not:
			t.taps[i] = !t.bit(a)
		case And:
			t.taps[i] = t.bit(a) && t.bit(b)
		case Or:
			t.taps[i] = t.bit(a) || t.bit(b)
		case Xor:
			t.taps[i] = t.bit(a) != t.bit(b)
		case Mux:
			t.taps[i] = t.bit(a) && t.bit(c) || !t.bit(a) && t.bit(b)
		default:
		}
	}
}

func (t *Teller) clock() {
	next := make([]bool, len(t.taps))
	for i, gate := range t.story.Gates {
		next[i] = gate.Kind == Flop && t.bit(gate.In[0])
	}
	t.taps = next
}

func (t *Teller) text(parts []Part) string {
	var text strings.Builder
	for _, part := range parts {
		if t.bit(part.When) {
			text.WriteString(t.write(part))
		}
	}
	return text.String()
}

func (t *Teller) write(p Part) string {
	value := t.number(p.Nets, p.Signed)
	switch p.Style {
	case Text:
		return p.Text
	case Decimal:
		return value.Add(value, big.NewInt(int64(p.Offset))).String()
	case Hexadecimal:
		return padded(value, 16, p.Offset)
	default:
	}
	if p.Offset == 0 && p.Style == Binary {
		return padded(value, 2, len(p.Nets))
	}
	sign := ""
	if value.Sign() < 0 {
		sign = "-"
	}
	digits := padded(value.Abs(value), 2, p.Offset+1)
	point := len(digits) - p.Offset
	return sign + digits[:point] + fraction(digits[point:], int(t.number(p.Places, false).Int64()), p.Style)
}

// mostZeros is the longest run of zeros after the point that is written out, and not counted.
const mostZeros = 24

// fraction writes the point, and what follows it.
func fraction(digits string, places int, style Style) string {
	digits += strings.Repeat("0", places+2)
	kept, rest := digits[:places], digits[places:]
	switch {
	case style == Binary:
		kept, rest = kept+strings.TrimRight(rest, "0"), ""
		if after := strings.TrimLeft(kept, "0"); after != "" && len(kept)-len(after) > mostZeros {
			kept = fmt.Sprintf("(%d zeros)%s", len(kept)-len(after), after)
		}
	case strings.Contains(rest[2:], "1"):
		rest = "|" + rest[:2] + "1"
	default:
		rest = "|" + rest[:2] + "0"
	}
	if kept == "" {
		return rest
	}
	return "." + kept + rest
}

func (t *Teller) number(nets []Net, signed bool) *big.Int {
	value := new(big.Int)
	for i, net := range nets {
		if t.bit(net) {
			value.SetBit(value, i, 1)
		}
	}
	if signed && value.BitLen() == len(nets) && len(nets) > 0 {
		value.Sub(value, new(big.Int).Lsh(big.NewInt(1), uint(len(nets))))
	}
	return value
}

func padded(value *big.Int, base, digits int) string {
	text := value.Text(base)
	return strings.Repeat("0", max(digits-len(text), 0)) + text
}
