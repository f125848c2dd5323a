package reports

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/measure"
)

// Skipped is a combination that cannot be built.
type Skipped struct {
	Unit   string `json:"unit"`
	Reason string `json:"reason"`
}

// ExploreProducts multiplies the workload's matrices on dot products of each format, and finds the front of
// cost against error. A name's items stay fixed, but for lists such as align=10+13, which are crossed;
// so are the ways to sum, alignments and accumulators that it leaves open. With no name it takes common formats.
func ExploreProducts(ctx context.Context, names []string, w Workload, search Search) (*Exploration, error) {
	if !w.IsProduct() {
		return nil, errors.New("formats and errors are explored on a matrix product: its operands are normal or arrays, and it has no scenario and no operation but dot")
	}
	specs, refusals, err := measure.Dots(names)
	if err != nil {
		return nil, err
	}
	var elements []string
	for _, spec := range specs {
		elements = append(elements, measure.ElementOf(spec))
	}
	open := func(i int) (*measure.Bench, error) { return benchOf(specs[i]) }
	e, err := search.tryAll(ctx, strings.Join(measure.Distinct(elements), ", "), len(specs), open, w, []format.Op{format.Dot})
	if err != nil {
		return nil, err
	}
	for i, spec := range specs {
		c := &e.Designs[i]
		c.Product, c.rule = c.works[0].Product, spec.Rules().Dot
	}
	for _, refusal := range refusals {
		e.Skipped = append(e.Skipped, Skipped(refusal))
	}
	search.choose(e)
	return e, nil
}

// choose sorts the designs of products by cost, gives each its verdict, and finds the cheapest that is accurate enough.
func (s Search) choose(e *Exploration) {
	cost := energyAxis
	if !s.ByEnergy {
		cost = productRows(e.Designs).areaAxis()
	}
	e.Cost, e.MaxError = cost.name, s.MaxError
	slices.SortStableFunc(e.Designs, func(a, b Candidate) int {
		return cmp.Or(cmp.Compare(cost.of(a.productRow()), cost.of(b.productRow())), cmp.Compare(a.Product.Error, b.Product.Error))
	})
	least := math.Inf(1)
	for i := range e.Designs {
		switch c := &e.Designs[i]; {
		case c.Mismatches > 0:
			c.Verdict = Wrong
		case s.excludes(c), !c.Product.isWhole(), over(c.Product.Error, s.MaxError):
			c.Verdict = OverLimits
		case c.Product.Error < least:
			c.Verdict, least = OnFront, c.Product.Error
		default:
			c.Verdict = Dominated
		}
	}
	if front := e.With(OnFront); len(front) > 0 && s.MaxError > 0 {
		e.Cheapest = front[0].Unit
	}
}

func (c Candidate) productRow() Row {
	return Row{Design: c.Design, Work: &Work{Product: c.Product}}
}

func productRows(designs []Candidate) (rs rows) {
	for _, c := range designs {
		rs = append(rs, c.productRow())
	}
	return rs
}
