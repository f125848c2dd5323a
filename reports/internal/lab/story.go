package lab

import "github.com/fpusim/fpusim/rtl/netlist"

// story has a netlist's sentences by topic. Its taps are among the unit's gates.
type story struct {
	Steps     []sentence `json:"steps"`
	Rounding  []sentence `json:"rounding"`
	Registers []sentence `json:"registers"`
	Facts     []sentence `json:"facts"`
}

type sentence struct {
	Label string      `json:"label,omitempty"`
	Stage int         `json:"stage,omitempty"`
	When  netlist.Net `json:"when"`
	Parts []phrase    `json:"parts"`
}

type phrase struct {
	When   netlist.Net   `json:"when"`
	Style  string        `json:"style"`
	Text   string        `json:"text,omitempty"`
	Nets   []netlist.Net `json:"nets,omitempty"`
	Signed bool          `json:"signed,omitempty"`
	Offset int           `json:"offset,omitempty"`
	Places []netlist.Net `json:"places,omitempty"`
}

var styleNames = map[netlist.Style]string{
	netlist.Text: "text", netlist.Decimal: "decimal", netlist.Binary: "binary", netlist.Hexadecimal: "hexadecimal", netlist.Significand: "significand",
}

func storyOf(n *netlist.Netlist) story {
	on := func(topic netlist.Topic) []sentence {
		sentences := []sentence{}
		for _, s := range n.Story.Sentences {
			if s.Topic == topic {
				sentences = append(sentences, sentence{Label: s.Label, Stage: s.Stage, When: s.When, Parts: each(s.Parts, phraseOf)})
			}
		}
		return sentences
	}
	return story{Steps: on(netlist.Step), Rounding: on(netlist.Rounding), Registers: on(netlist.Register), Facts: on(netlist.Fact)}
}

func phraseOf(p netlist.Part) phrase {
	return phrase{When: p.When, Style: styleNames[p.Style], Text: p.Text, Nets: p.Nets, Signed: p.Signed, Offset: p.Offset, Places: p.Places}
}
