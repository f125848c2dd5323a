package reports

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/measure"
)

// DefaultChecks is the number of random cases that each design is checked on.
const DefaultChecks = 100_000

// Search says what [Explore] looks for. The zero value is ready to use.
type Search struct {
	// A design beyond a limit is measured, but is not on the front. Zero is no limit.
	MaxAreaGE, MaxDelayPS, MaxCycles, MaxTimeNS float64
	// MaxError limits [Product.Error], and ByEnergy ranks by energy in place of area. They are for [ExploreProducts].
	MaxError float64
	ByEnergy bool
	// Throughput counts an operation's cycles from its start to the start of the next, and not to its result.
	Throughput bool
	// Checks is the number of cases to verify each design on; 0 stands for DefaultChecks, over the terms of a dot product.
	Checks uint64
	// Progress, if set, is called as designs are finished, by one goroutine at a time.
	Progress func(done, total uint64)
}

// Verdict is where a design stands in an exploration.
type Verdict string

// The verdicts.
const (
	OnFront    Verdict = "front"       // no other design is both smaller and faster; of products, cheaper and more accurate
	Dominated  Verdict = "dominated"   // one on the front is as small and as fast
	OverLimits Verdict = "over limits" // of the [Search]
	Wrong      Verdict = "wrong"       // a result differed from the reference
)

// Candidate is a design that was tried. Its figures are means for one operation of the workload.
type Candidate struct {
	Design
	Cycles     float64 `json:"cycles"`
	TimeNS     float64 `json:"time_ns"`
	Energy     float64 `json:"energy"`
	Checked    uint64  `json:"checked"`
	Mismatches uint64  `json:"mismatches"`
	Verdict    Verdict `json:"verdict"`
	// Product is nil but from [ExploreProducts].
	Product *Product `json:"product,omitempty"`

	works []Work
	rule  format.DotRule
}

// Exploration is every architecture of a format, measured and checked.
type Exploration struct {
	Unit       string   `json:"unit"`
	Workloads  []string `json:"workloads"`
	Operands   string   `json:"operands"`
	Throughput bool     `json:"throughput"`
	// Designs are sorted by area, or by Cost.
	Designs []Candidate `json:"designs"`

	// The rest is from [ExploreProducts]. Cost is area or energy.
	Cost     string  `json:"cost,omitempty"`
	MaxError float64 `json:"max_error,omitempty"`
	// Cheapest is the unit of least cost within MaxError and the other limits. It is empty if there is none, or no MaxError.
	Cheapest string    `json:"cheapest,omitempty"`
	Skipped  []Skipped `json:"skipped,omitempty"`
}

// tryAll measures and checks n designs.
func (s Search) tryAll(ctx context.Context, name string, n int, open benches, w Workload, ops []format.Op) (*Exploration, error) {
	e := &Exploration{Unit: name, Operands: w.String(), Throughput: s.Throughput, Designs: make([]Candidate, n)}
	var progress sync.Mutex
	var done uint64
	err := measure.InParallel(ctx, n, func(ctx context.Context, i int) error {
		b, err := open(i)
		if err != nil {
			return err
		}
		if i == 0 && b.Dot.Sum != format.SumAligned {
			e.Operands = w.on(b.Device).String()
		}
		if e.Designs[i], err = s.try(ctx, b, w, ops); err != nil || s.Progress == nil {
			return err
		}
		progress.Lock()
		defer progress.Unlock()
		done++
		s.Progress(done, uint64(n))
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, work := range e.Designs[0].works {
		e.Workloads = append(e.Workloads, work.Name)
	}
	return e, nil
}

func (s Search) try(ctx context.Context, b *measure.Bench, w Workload, ops []format.Op) (c Candidate, err error) {
	if c.Design, c.works, err = measured(ctx, b, w, ops); err != nil {
		return c, err
	}
	if len(c.works) == 0 {
		return c, fmt.Errorf("%s is not handed operations one by one, so it has no time per operation to explore", b.Format.Name())
	}
	for _, work := range c.works {
		cycles, energy := work.perOperation(s.Throughput)
		c.Cycles += cycles / float64(len(c.works))
		c.Energy += energy / float64(len(c.works))
	}
	c.Cycles, c.Energy, c.TimeNS = rounded(c.Cycles), rounded(c.Energy), rounded(max(1, c.Cycles)*c.DelayPS/1000)
	c.Checked, c.Mismatches, err = b.Check(ctx, cmp.Or(s.Checks, DefaultChecks/uint64(max(1, b.Dot.Terms))), w.Seed)
	return c, err
}

// judge sorts designs by area, and gives each its verdict.
func (s Search) judge(designs []Candidate) {
	slices.SortStableFunc(designs, func(a, b Candidate) int {
		return cmp.Or(cmp.Compare(a.AreaGE, b.AreaGE), cmp.Compare(a.TimeNS, b.TimeNS))
	})
	fastest := math.Inf(1)
	for i := range designs {
		switch c := &designs[i]; {
		case c.Mismatches > 0:
			c.Verdict = Wrong
		case s.excludes(c):
			c.Verdict = OverLimits
		case c.TimeNS < fastest:
			c.Verdict, fastest = OnFront, c.TimeNS
		default:
			c.Verdict = Dominated
		}
	}
}

// excludes reports whether a design is too large or too slow.
func (s Search) excludes(c *Candidate) bool {
	return over(c.AreaGE, s.MaxAreaGE) || over(c.DelayPS, s.MaxDelayPS) || over(c.Cycles, s.MaxCycles) || over(c.TimeNS, s.MaxTimeNS)
}

func over(figure, limit float64) bool { return limit > 0 && figure > limit }

// With returns the designs that have a verdict, cheapest first.
func (e *Exploration) With(verdict Verdict) []Candidate {
	return slices.DeleteFunc(slices.Clone(e.Designs), func(c Candidate) bool { return c.Verdict != verdict })
}
