package logic

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// MapSentence returns a sentence with other nets in place of its own. What would then never be told is left out.
func MapSentence(s netlist.Sentence, replace func(netlist.Net) netlist.Net) netlist.Sentence {
	parts := s.Parts
	if s.When, s.Parts = replace(s.When), nil; s.When == zero {
		return s
	}
	for _, part := range parts {
		if part.When = replace(part.When); part.When != zero {
			part.Nets, part.Places = mapNets(part.Nets, replace), mapNets(part.Places, replace)
			s.Parts = append(s.Parts, part)
		}
	}
	return s
}

// story copies the sentences once the design itself is copied, so that any gate that they add is a tap.
func (r *rewriter) story(sentences []netlist.Sentence) (story netlist.Story) {
	design := len(r.graph.Gates)
	for _, sentence := range sentences {
		if sentence = MapSentence(sentence, r.copy); sentence.When != zero {
			story.Sentences = append(story.Sentences, sentence)
		}
	}
	r.connectFlops()
	if len(r.graph.Gates) > design {
		story.Gates = r.graph.Gates[design:]
	}
	return story
}

// WithTaps returns the gates of a design, and after them those of its story.
func WithTaps(n *netlist.Netlist) []netlist.Gate {
	if len(n.Story.Gates) == 0 {
		return n.Gates
	}
	return slices.Concat(n.Gates, n.Story.Gates)
}
