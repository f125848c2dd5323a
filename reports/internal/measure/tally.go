package measure

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/matmul"
)

// Tally is the sums over the cases of one operation, or over all the operations of a scenario.
type Tally struct {
	Name string
	// Cycles sums the latencies, and Occupied the cycles from accepting an operation until the next can be accepted.
	Cases, Cycles, Occupied int
	// Hung counts the cases that never finished, which are in no other sum.
	Hung int
	// Stalls says that cases which finish alone do not when they follow each other. Each was then measured from power-up.
	Stalls bool
	// Ops are those of the cases.
	Ops []format.Op
	// Latencies counts the cases by their cycles.
	Latencies map[int]int
	States    []Stay
	Energy    float64
	// Accuracy is that of the results, or of what a scenario prints. It is nil where there is no exact answer.
	Accuracy *Accuracy
	Example  *Example
	// Run is nil but for a scenario.
	Run *Run
	// Product is nil but for a product of matrices, whose results the Accuracy is then of.
	Product *matmul.Product
}

// Run is the cycles of a scenario, stalls included, and the number of its expectations that failed.
type Run struct{ Cycles, Failed int }

// Stay is the cycles spent in a state.
type Stay struct {
	State  string
	Cycles float64
}

// tallies are kept by operation.
type tallies map[format.Op]*Tally

func (ts tallies) ops() []format.Op { return slices.Sorted(maps.Keys(ts)) }

// count runs cases, of which there is at least one, of one operation, and adds them to each of the tallies.
func (b *Bench) count(ctx context.Context, cases []format.Case, into ...tallies) error {
	t, err := b.tally(ctx, cases)
	if err != nil {
		return err
	}
	op := cases[0].Op
	for _, ts := range into {
		if ts[op] == nil {
			ts[op] = &Tally{Name: op.String(), Ops: []format.Op{op}, Latencies: map[int]int{}}
		}
		ts[op].add(&t.Tally)
		for _, e := range t.errors {
			ts[op].Accuracy = ts[op].Accuracy.with(e, true)
		}
	}
	return nil
}

// add takes in the sums of more cases, but for their accuracy.
func (t *Tally) add(more *Tally) {
	t.Cases, t.Cycles, t.Occupied, t.Energy = t.Cases+more.Cases, t.Cycles+more.Cycles, t.Occupied+more.Occupied, t.Energy+more.Energy
	t.Hung, t.Stalls, t.Example = t.Hung+more.Hung, t.Stalls || more.Stalls, cmp.Or(t.Example, more.Example)
	t.States = WithStays(t.States, more.States)
	for cycles, cases := range more.Latencies {
		t.Latencies[cycles] += cases
	}
}

// piece is the tally of some cases, with the relative error of each that has an exact answer.
type piece struct {
	Tally
	errors []float64
}

func (b *Bench) tally(ctx context.Context, all []format.Case) (p piece, err error) {
	operation, err := b.Operation(all[0].Op)
	if err != nil {
		return p, err
	}
	m, err := b.prepared()
	if err != nil {
		return p, err
	}
	cases, results, err := m.alone(ctx, all)
	p.Cases, p.Hung, p.Latencies = len(cases), len(all)-len(cases), map[int]int{}
	if len(cases) == 0 {
		return p, err
	}
	p.Example = &Example{b.Again, cases[0]}
	for i, result := range results {
		p.Cycles += result.Cycles
		p.Latencies[result.Cycles]++
		if e, known := relativeError(operation.Signature, cases[i], result.Result); known {
			p.errors = append(p.errors, e)
		}
	}

	activity, err := m.stream(ctx, cases)
	if p.Stalls = errors.Is(err, errStalled); p.Stalls {
		activity, err = m.apart(ctx, cases)
	}
	p.Occupied, p.Energy, p.States = activity.Occupied, activity.Energy, b.staysOf(activity, p.Cases, p.Cycles)
	return p, err
}

// staysOf shares out the cycles that some cases took in all.
func (b *Bench) staysOf(activity Activity, cases, cycles int) (stays []Stay) {
	stay := func(state string, spent int) {
		if cycles -= spent; spent > 0 {
			stays = WithStays(stays, []Stay{{state, float64(spent)}})
		}
	}
	stay("accept", min(cycles, cases))
	for _, state := range activity.States {
		stay(state.Name, state.Cycles)
	}
	// A design from elsewhere may well have state machines that its netlist does not name.
	if b.Origin != nil && b.Protocol.Kind == device.Handshake {
		stay("busy", cycles)
	}
	stay("pipeline", cycles)
	return stays
}

// WithStays adds more stays. A new state goes in front of the one that it precedes among them.
func WithStays(stays, more []Stay) []Stay {
	next := len(stays)
	for _, stay := range slices.Backward(more) {
		if i := slices.IndexFunc(stays, func(s Stay) bool { return s.State == stay.State }); i >= 0 {
			next = i
		} else {
			stays = slices.Insert(stays, next, Stay{State: stay.State})
		}
		stays[next].Cycles += stay.Cycles
	}
	return stays
}
