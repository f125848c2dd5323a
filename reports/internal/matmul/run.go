package matmul

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/array"
	"github.com/fpusim/fpusim/reports/internal/quantize"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
)

// Options say how a product is run.
type Options struct {
	Rounding format.Rounding
	// Samples is the most steps to keep, in that many Runs. Seed chooses them, and feeds stochastic rounding.
	Samples, Runs int
	Seed          uint64
}

// Product is what came of a multiplication.
type Product struct {
	Shape
	Recipe
	Errors
	// Steps is the number that each result took.
	Steps int
	// Saturated and Vanished count the values of A and B that were too large for the format, and too small.
	Saturated, Vanished int
	// Samples has some cases of each operation of the recipe.
	Samples [][]format.Case
}

// The results of a tile, some rows by some columns, run side by side.
const (
	tileSide    = 64
	tileResults = tileSide * tileSide
)

// Run works out every result on the gates. It starts c at zero, hands each
// step's result to the next, and fills up the last step with zeros.
func (r Recipe) Run(ctx context.Context, d *device.Device, f *Factors, o Options) (*Product, error) {
	shape, err := f.Shape()
	if err := cmp.Or(err, shape.Check(), Holds(r.a, &f.A), Holds(r.b, &f.B), f.checkMagnitudes()); err != nil {
		return nil, err
	}
	m := newMultiplier(d, r, f, shape, o)
	cols := min(shape.Cols, tileResults/min(shape.Rows, tileSide))
	rows := min(shape.Rows, tileResults/cols)
	for col := 0; col < shape.Cols; col += cols {
		m.b.load(col, min(cols, shape.Cols-col))
		for row := 0; row < shape.Rows; row += rows {
			m.a.load(row, min(rows, shape.Rows-row))
			if err := m.tile(ctx); err != nil {
				return nil, err
			}
		}
	}
	return &Product{
		Shape: shape, Recipe: r, Errors: m.scorer.errors(), Steps: m.steps, Samples: m.sample.cases,
		Saturated: m.a.saturated + m.b.saturated, Vanished: m.a.vanished + m.b.vanished,
	}, nil
}

type multiplier struct {
	recipe  Recipe
	options Options
	shape   Shape
	steps   int
	batch   *sim.Batch
	dice    *rand.Rand
	a, b    *strip
	scorer  *scorer
	sample  *sample
	zero    format.Word

	// These are columns, with a row for each result of the tile. The operands are those of a dot, in its order.
	operands       [][]uint64
	products, sums []uint64
	flags          []format.Flags
	random         []uint64
}

func newMultiplier(d *device.Device, r Recipe, f *Factors, shape Shape, o Options) *multiplier {
	m := &multiplier{
		recipe: r, options: o, shape: shape, steps: (shape.Inner + r.Terms - 1) / r.Terms,
		batch: sim.NewDeviceBatch(d, engine.Auto), dice: rand.New(rand.NewPCG(o.Seed, 2)),
		scorer: &scorer{format: r.c, quantizer: quantize.New(r.c)}, operands: make([][]uint64, 2*r.Terms+1),
	}
	newStrip := func(matrix array.Array, f format.Format) *strip {
		return &strip{matrix: matrix, format: f, quantizer: quantize.New(f), length: m.steps * r.Terms, block: r.block, flushes: d.Edges.Flushes}
	}
	m.a, m.b = newStrip(f.A, r.a), newStrip(f.columns(), r.b)
	isWide := !m.a.quantizer.FitsFloat64() || !m.b.quantizer.FitsFloat64() || !m.scorer.quantizer.FitsFloat64()
	m.a.usesFractions, m.b.usesFractions = isWide, isWide
	m.zero, _ = m.scorer.quantizer.Word(0)
	m.sample = newSample(shape.Rows*shape.Cols, m.steps, len(r.Operations), o)
	if r.block > 0 {
		m.operands = append(m.operands, nil, nil)
	}
	return m
}

// tile runs and scores the dot product of each vector of one strip with each of the other.
func (m *multiplier) tile(ctx context.Context) error {
	rows, cols := len(m.a.vectors), len(m.b.vectors)
	n, c := rows*cols, &m.operands[2*m.recipe.Terms]
	m.flags, *c = resized(m.flags, n), stretched(*c, m.zero[:limbs(m.recipe.c)], n)
	picks := m.sample.picks(n, func(row int) int { return (m.a.first+row/cols)*m.shape.Cols + m.b.first + row%cols })
	for step := range m.steps {
		m.load(step)
		if err := m.step(ctx, picks[step]); err != nil {
			return err
		}
		*c, m.sums = m.sums, *c
	}
	for row := range n {
		m.scorer.add(&m.a.vectors[row/cols], &m.b.vectors[row%cols], wordAt(*c, row, n))
	}
	return nil
}

// load sets all the operands of a step but c.
func (m *multiplier) load(step int) {
	rows, cols, terms := len(m.a.vectors), len(m.b.vectors), m.recipe.Terms
	for t := range terms {
		m.operands[t] = stretched(m.operands[t], m.a.wordsAt(step*terms+t), cols)
		m.operands[terms+t] = repeated(m.operands[terms+t], m.b.wordsAt(step*terms+t), cols, rows)
	}
	if scales := m.operands[2*terms+1:]; len(scales) > 0 {
		scales[0] = stretched(scales[0], m.a.scalesAt(step*terms), cols)
		scales[1] = repeated(scales[1], m.b.scalesAt(step*terms), cols, rows)
	}
}

func (m *multiplier) step(ctx context.Context, picks []pick) error {
	if len(m.recipe.Operations) == 1 {
		return m.operate(ctx, 0, m.operands, &m.sums, picks)
	}
	if err := m.operate(ctx, 0, m.operands[:2], &m.products, picks); err != nil {
		return err
	}
	return m.operate(ctx, 1, [][]uint64{m.products, m.operands[2]}, &m.sums, picks)
}

// operate runs one operation of the recipe on every row.
func (m *multiplier) operate(ctx context.Context, i int, operands [][]uint64, results *[]uint64, picks []pick) error {
	operation, n := m.recipe.Operations[i], len(m.flags)
	*results = resized(*results, n*limbs(operation.Result))
	columns := sim.Columns{Op: operation.Op, Mode: m.options.Rounding, Results: *results, Flags: m.flags}
	columns.MoreOperands = operands[copy(columns.Operands[:], operands):]
	if columns.Mode == format.Stochastic {
		m.random = resized(m.random, n)
		for row := range m.random {
			m.random[row] = uint64(m.dice.Uint32())
		}
		columns.Random = m.random
	}
	for _, p := range picks {
		words := make([]format.Word, len(operands))
		for j, column := range operands {
			words[j] = wordAt(column, p.row, n)
		}
		c := format.Case{Op: columns.Op, Mode: columns.Mode}
		if c.SetOperands(words...); c.Mode == format.Stochastic {
			c.Random = uint32(m.random[p.row])
		}
		m.sample.cases[i][p.slot] = c
	}
	_, err := m.batch.RunColumns(ctx, &columns)
	return cmp.Or(err, ctx.Err())
}

func wordAt(column []uint64, row, n int) (word format.Word) {
	for limb := range len(column) / n {
		word[limb] = column[limb*n+row]
	}
	return word
}

// stretched fills a column with each of the words, so many times over.
func stretched(column, words []uint64, times int) []uint64 {
	column = resized(column, len(words)*times)
	for i, word := range words {
		run := column[i*times:][:times]
		for j := range run {
			run[j] = word
		}
	}
	return column
}

// repeated fills a column with each group of the words, so many times over.
func repeated(column, words []uint64, group, times int) []uint64 {
	column = column[:0]
	for ; len(words) > 0; words = words[group:] {
		for range times {
			column = append(column, words[:group]...)
		}
	}
	return column
}
