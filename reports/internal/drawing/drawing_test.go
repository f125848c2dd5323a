package drawing

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/reports/internal/drawing/layout"
	"github.com/fpusim/fpusim/rtl/netlist"
)

func deviceOf(t *testing.T, name string) *device.Device {
	t.Helper()
	spec, err := control.Parse(name)
	if err != nil {
		t.Fatal(err)
	}
	unit, err := spec.Build()
	if err != nil {
		t.Fatal(err)
	}
	return unit.Device()
}

// read parses a picture, and returns the text in each element that has an id. All other text is under "".
func read(t *testing.T, p *Picture) map[string]string {
	t.Helper()
	var svg strings.Builder
	if err := p.WriteSVG(&svg); err != nil {
		t.Fatal(err)
	}
	texts, open := map[string]string{}, []string{""}
	for decoder := xml.NewDecoder(strings.NewReader(svg.String())); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		id := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			if i := slices.IndexFunc(token.Attr, func(a xml.Attr) bool { return a.Name.Local == "id" }); i >= 0 {
				if id = token.Attr[i].Value; texts[id] != "" {
					t.Errorf("the id %s is used twice", id)
				}
			}
			open = append(open, id)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			texts[id] += string(token) + "|"
		}
	}
}

func TestEveryFamilyIsDrawnWithItsRegisters(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"binary32:small", "binary16:fast", "binary32:fast,stages=0,ops=add", "e4m3:small,ops=add+sub", "wehner48", "decimal64", "hawk", "binary16:h100,dot=4",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := deviceOf(t, name)
			picture := Datapath(d)
			if count := len(picture.Parts); count < 10 || count > maxBlocks+4 {
				t.Errorf("there are %d blocks", count)
			}
			texts, all := read(t, picture), ""
			for _, part := range picture.Parts {
				if all += texts[part.ID]; !strings.HasPrefix(texts[part.ID], part.Label) || len(part.Nets) == 0 {
					t.Errorf("%s has the text %q and %d nets", part.Label, texts[part.ID], len(part.Nets))
				}
			}
			for _, s := range d.Netlist.Signals {
				drawn := fmt.Sprintf("%s, %d bits|", d.Netlist.Scoped(s.Module, s.Name), len(s.Nets))
				listed := fmt.Sprintf("|%s: %d bits|", spoken(s.Name), len(s.Nets))
				if s.Register && len(s.Nets) >= 8 && !strings.Contains(all, drawn) && !strings.Contains(all, listed) {
					t.Errorf("the register %s of %d bits is missing", s.Name, len(s.Nets))
				}
			}
			diagram := newDiagram(d)
			g, _ := diagram.graph(slices.Concat(diagram.blocks, diagram.bars))
			g.Arrange()
			checkNoOverlap(t, g.Nodes)
		})
	}
}

func checkNoOverlap(t *testing.T, nodes []layout.Node) {
	t.Helper()
	for i, a := range nodes {
		for _, b := range nodes[:i] {
			if a.X < b.X+b.W && b.X < a.X+a.W && a.Y < b.Y+b.H && b.Y < a.Y+a.H {
				t.Errorf("%+v overlaps %+v", a, b)
			}
		}
	}
}

func TestTheSmallUnitHasItsTextbookShapesAndBuses(t *testing.T) {
	t.Parallel()
	d := newDiagram(deviceOf(t, "binary32:small,ops=add+mul+div"))
	var buses []string
	for _, b := range d.buses {
		buses = append(buses, fmt.Sprintf("%v %s -%d-> %v %s", b.from.kind, b.from.name, b.width, b.to.kind, b.to.name))
	}
	for _, want := range []string{
		"register accumulator -28-> shifter aligner", "register operand -24-> adder adder", "register exponent -10-> adder gap",
		"adder adder -28-> multiplexer ", "multiplexer  -28-> register accumulator", "logic rounder -32-> register out_result",
	} {
		if !slices.Contains(buses, want) {
			t.Errorf("there is no bus %q among\n%s", want, strings.Join(buses, "\n"))
		}
	}
	for _, b := range d.blocks {
		if want, known := map[string]bool{"mq": true, "exponent": false, "out_result": false}[b.name]; known && d.shifts(b) != want {
			t.Errorf("%s shifts: %v", b.name, !want)
		}
	}
}

func TestOnlyTheIterativeHalfGoesRoundThePipeline(t *testing.T) {
	t.Parallel()
	d := newDiagram(deviceOf(t, "binary16:fast,ops=add+div"))
	var bypasses []string
	for _, b := range d.buses {
		if b.from.stage > b.to.stage {
			t.Errorf("%s feeds %s, which is in an earlier stage", b.from.title, b.to.title)
		}
		if d.bypasses(b) {
			bypasses = append(bypasses, b.from.title)
		}
	}
	if len(bypasses) != 1 || !strings.HasPrefix(bypasses[0], "iterative") {
		t.Errorf("the buses from %q pass the registers by", bypasses)
	}
}

func TestADesignWithNoNamesIsOneBlock(t *testing.T) {
	t.Parallel()
	d := deviceOf(t, "e4m3:small,ops=add")
	flat := netlist.Netlist{Gates: slices.Clone(d.Netlist.Gates), Inputs: d.Netlist.Inputs, Outputs: d.Netlist.Outputs, Modules: []netlist.Module{{Name: "flat"}}}
	for i := range flat.Gates {
		flat.Gates[i].Module = netlist.Top
	}
	d.Netlist, d.Name = &flat, "<b>&\x01</svg>"
	texts := read(t, Datapath(d))
	_, flops := flat.Size()
	if want := fmt.Sprintf("flat|flat|%d flip-flops|", flops); texts["datapath-3"] != want {
		t.Errorf("the block after the ports says %q, not %q", texts["datapath-3"], want)
	}
	if !strings.Contains(texts[""], "|<b>&\uFFFD</svg>|") {
		t.Errorf("the name did not stay text in %q", texts[""])
	}
	if States(&flat) != nil {
		t.Error("a design with no state machine has a state diagram")
	}
}

func TestEveryStateAndTransitionIsAPart(t *testing.T) {
	t.Parallel()
	d := deviceOf(t, "e4m3:small")
	picture, fsm := States(d.Netlist), d.Netlist.FSMs[0]
	want := map[string]netlist.Net{}
	for _, state := range fsm.States {
		want[state.Name] = state.Active
	}
	for _, jump := range fsm.Transitions {
		want[fsm.States[jump.From].Name+" to "+fsm.States[jump.To].Name] = jump.Taken
	}
	if len(picture.Parts) != len(want) {
		t.Errorf("there are %d parts, not %d", len(picture.Parts), len(want))
	}
	texts, datapath := read(t, picture), read(t, Datapath(d))
	for _, part := range picture.Parts {
		if !slices.Equal(part.Nets, []netlist.Net{want[part.Label]}) || texts[part.ID] == "" || datapath[part.ID] != "" {
			t.Errorf("%+v is not lit by net %d, is not drawn, or has an id of the datapath's", part, want[part.Label])
		}
	}
}

func TestADesignAlwaysGivesTheSamePicture(t *testing.T) {
	t.Parallel()
	d := deviceOf(t, "e4m3:fast,ops=add+mul+div")
	datapath, states := Datapath(d), States(d.Netlist)
	for range 3 {
		if Datapath(d).svg != datapath.svg || States(d.Netlist).svg != states.svg {
			t.Fatal("the picture changed")
		}
	}
}

func TestABusIsAsWideAsItsNarrowestCut(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		fanin [][]int
		want  int
	}{
		"the first path must give way":  {[][]int{{2, 3}, {2}, nil, nil}, 2},
		"and give up a net on the way":  {[][]int{{2, 3}, {4}, {5}, {6}, {5}, nil, nil}, 2},
		"a condition counts as one bit": {[][]int{{2}, {2}, {3, 4}, nil, nil}, 1},
	} {
		test := cone{entries: 2, fanin: c.fanin}
		for i := range c.fanin {
			test.nets = append(test.nets, netlist.Net(i))
		}
		if got := test.width(func(net netlist.Net) bool { return c.fanin[net] == nil }); got != c.want {
			t.Errorf("%s: the width is %d, not %d", name, got, c.want)
		}
	}
}

func TestAResultOfOneBitIsStillWired(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"binary32:small,ops=eq", "binary32:fast,ops=eq"} {
		if !newDiagram(deviceOf(t, name)).reachesResult() {
			t.Errorf("%s: no bus leads from an operand to the result", name)
		}
	}
}

func TestAShifterIsKnownWhateverItIsMadeOf(t *testing.T) {
	t.Parallel()
	for name, want := range map[string][]string{
		"binary32:fast,ops=add": {"adder.aligned", "normalizer.significand"},
		"binary32:fast,ops=mul": {"normalizer.significand"},
		"binary16:fast,ops=mul": {"normalizer.significand"},
		"binary16:fast,ops=fma": {"fused_adder.addend", "normalizer.significand"},
	} {
		var shifters []string
		for _, b := range newDiagram(deviceOf(t, name)).blocks {
			if b.kind == Shifter {
				shifters = append(shifters, b.title)
			}
		}
		if slices.Sort(shifters); !slices.Equal(shifters, want) {
			t.Errorf("%s: the shifters are %q, not %q", name, shifters, want)
		}
	}
}
