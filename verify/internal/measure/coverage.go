package measure

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// Coverage watches every net while cases run, a case to a lane. Its host
// hesitates at random on both handshakes, so that waiting is covered too.
type Coverage struct {
	*rig
	spec   control.Spec
	jitter rand.PCG
	// Constant lists the nets that have had only one value so far; at first, each both ways.
	Constant []Stuck
}

// NewCoverage starts with nothing covered.
func NewCoverage(unit *control.Unit, backend engine.Backend) (*Coverage, error) {
	machine, err := engine.NewMachine(unit.Netlist, engine.Options{Backend: backend, WatchAll: true})
	if err != nil {
		return nil, err
	}
	return &Coverage{rig: newRig(unit, machine), spec: unit.Spec, Constant: bothWays(Sites(unit.Netlist))}, nil
}

// WasHigh reports whether a net that a gate drives has ever been high.
func (c *Coverage) WasHigh(net netlist.Net) bool {
	return net != netlist.Zero && !slices.Contains(c.Constant, Stuck{Net: net})
}

// Run runs cases to their ends, and resets the unit.
func (c *Coverage) Run(ctx context.Context, cases []vectors.Vector) error {
	if len(cases) == 0 {
		return nil
	}
	waiting, inFlight := c.newLanes(0), 0
	for round := range slices.Chunk(cases, c.Lanes()) {
		c.load(round)
		waiting.fill(allLanes)
		if err := c.runWhile(ctx, func() bool { return waiting.count() > 0 }, waiting, &inFlight); err != nil {
			return err
		}
	}
	if err := c.runWhile(ctx, func() bool { return inFlight > 0 }, waiting, &inFlight); err != nil {
		return err
	}
	for _, reset := range c.pins.Reset {
		lanes(c.Net(reset)).fill(allLanes)
		c.cycle(waiting)
		lanes(c.Net(reset)).fill(0)
	}
	return nil
}

// load repeats the cases in the lanes that are left over, which would else run a case of zeros.
func (c *Coverage) load(cases []vectors.Vector) {
	words := make([][6]format.Word, c.Lanes())
	var ports [6][]netlist.Net
	for lane := range words {
		ports, words[lane] = c.inputs(&cases[lane%len(cases)].Case)
	}
	column := make([]uint64, c.Lanes())
	for i, port := range ports {
		for limb := 0; 64*limb < len(port); limb++ {
			for lane := range column {
				column[lane] = words[lane][i][limb]
			}
			c.Set(port[64*limb:min(64*limb+64, len(port))], column)
		}
	}
}

func (c *Coverage) runWhile(ctx context.Context, busy func() bool, waiting lanes, inFlight *int) error {
	// A pipeline may hold many operations, but some lane takes or gives one within the limit.
	for quiet := 0; busy(); quiet++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if quiet > c.spec.CycleLimit() {
			return fmt.Errorf("%s hangs when its host hesitates: nothing went in or out for %d cycles", c.spec, quiet)
		}
		accepted, delivered := c.cycle(waiting)
		if *inFlight += accepted - delivered; accepted+delivered > 0 {
			quiet = 0
		}
	}
	return nil
}

func (c *Coverage) cycle(waiting lanes) (accepted, delivered int) {
	mostly := func() uint64 {
		half := c.jitter.Uint64()
		return half | c.jitter.Uint64()
	}
	for i := range waiting {
		if c.inValid[i], c.outReady[i] = waiting[i], allLanes; !c.spec.Combinational() {
			c.inValid[i], c.outReady[i] = waiting[i]&mostly(), mostly()
		}
	}
	c.Settle()
	c.Constant = slices.DeleteFunc(c.Constant, func(s Stuck) bool {
		level := uint64(0)
		if s.High {
			level = allLanes
		}
		return slices.ContainsFunc(c.Net(s.Net), func(word uint64) bool { return word != level })
	})
	for i := range waiting {
		waiting[i] &^= c.inValid[i] & c.inReady[i]
		accepted += bits.OnesCount64(c.inValid[i] & c.inReady[i])
		delivered += bits.OnesCount64(c.outValid[i] & c.outReady[i])
	}
	c.Clock()
	return accepted, delivered
}
