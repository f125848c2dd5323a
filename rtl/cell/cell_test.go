package cell_test

import (
	"math"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/rtl/cell"
	"github.com/fpusim/fpusim/rtl/netlist"
)

const (
	a netlist.Net = iota + 2
	b
	flop
	sum
	slow
	quick
)

// sample takes (a ^ flop) & b into the flip-flop, and puts a & b out.
var sample = &netlist.Netlist{
	Gates: []netlist.Gate{
		a: {Kind: netlist.Input}, b: {Kind: netlist.Input},
		flop:  {Kind: netlist.Flop, In: [3]netlist.Net{slow}},
		sum:   {Kind: netlist.Xor, In: [3]netlist.Net{a, flop}},
		slow:  {Kind: netlist.And, In: [3]netlist.Net{b, sum}},
		quick: {Kind: netlist.And, In: [3]netlist.Net{a, b}},
	},
	Outputs: []netlist.Port{{Name: "both", Nets: []netlist.Net{quick}}},
}

func TestFanoutsCountPortsAndFlipFlops(t *testing.T) {
	if got, want := cell.Fanouts(sample), []int{0, 0, 2, 2, 1, 1, 1, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCriticalPathRunsFromEdgeToFlipFlop(t *testing.T) {
	path, arrival := cell.CriticalPath(sample), 0.0
	var want []cell.Step
	loads := map[netlist.Net]int{flop: 2, sum: 1, slow: 1} // an Xor's input counts twice
	for _, net := range []netlist.Net{flop, sum, slow} {
		arrival += cell.Of(sample.Gates[net].Kind).Delay(loads[net])
		want = append(want, cell.Step{Net: net, Arrival: arrival})
	}
	if !slices.Equal(path.Steps, want) || path.Delay != arrival || path.Flop != flop {
		t.Errorf("got %+v, want %+v into net %d", path, want, flop)
	}
}

func TestLoadAndPackingSetADelay(t *testing.T) {
	and := cell.Of(netlist.And)
	if first, beyond := and.Delay(2)-and.Delay(1), and.Delay(33)-and.Delay(32); first != and.PerLoad || beyond <= 0 || beyond > first/4 {
		t.Errorf("a second load adds %v, and a 33rd %v", first, beyond)
	}
	feeding := func(kind netlist.Kind) float64 {
		return cell.Delays(&netlist.Netlist{Gates: []netlist.Gate{
			a: {Kind: netlist.Input}, b: {Kind: netlist.Input},
			b + 1: {Kind: netlist.And, In: [3]netlist.Net{a, b}}, b + 2: {Kind: kind, In: [3]netlist.Net{b + 1, a}},
		}})[b+1]
	}
	if feeding(netlist.And) >= and.Delay(1) || feeding(netlist.Or) <= and.Delay(1) || feeding(netlist.Not) != and.Delay(1) {
		t.Errorf("an And takes %v before an And, %v before an Or and %v before a Not", feeding(netlist.And), feeding(netlist.Or), feeding(netlist.Not))
	}
}

func TestDesignWithoutGatesHasNoPath(t *testing.T) {
	if path := cell.CriticalPath(&netlist.Netlist{Gates: make([]netlist.Gate, 2)}); path.Delay != 0 || len(path.Steps) != 0 {
		t.Errorf("got %+v", path)
	}
}

func TestGatesGrowWithTheirShareOfThePeriod(t *testing.T) {
	areas, own := cell.Areas(sample), cell.Of(netlist.And).Area
	if math.Abs(areas[slow]-2.15*own) > 1e-9 || areas[quick] <= own || areas[quick] >= 1.2*own {
		t.Errorf("an And of %v takes %v on the critical path and %v off it", own, areas[slow], areas[quick])
	}
	if areas[a] != 0 || areas[flop] != cell.Of(netlist.Flop).Area {
		t.Errorf("an input takes %v, a flip-flop %v", areas[a], areas[flop])
	}
}

func TestEnergyOfCellsLoadsAndClock(t *testing.T) {
	if got := (cell.Cell{Area: 1}).Energy(1); got != 1 {
		t.Errorf("the unit of energy is %v", got)
	}
	if energies := cell.Energies(sample); energies[a] != 1 || energies[flop] != 2.5 || cell.ClockEnergy(sample) != 2 {
		t.Errorf("got %v, and %v for the clock", energies, cell.ClockEnergy(sample))
	}
}
