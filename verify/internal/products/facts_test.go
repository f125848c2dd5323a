package products

import (
	"fmt"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// holdsFor returns what tells whether a literal is high when some words hold given numbers.
func holdsFor(g *aig.Graph, l aig.Lit, words []aig.Word, rows [][]int) func(row int) bool {
	s := g.Simulate((len(rows)+63)/64, func(input aig.Lit, patterns []uint64) {
		for column, w := range words {
			for row, bit := 0, slices.Index(w, input); bit >= 0 && row < len(rows); row++ {
				patterns[row/64] |= uint64(rows[row][column]>>bit&1) << (row % 64)
			}
		}
	})
	return func(row int) bool { return s.High(l, row) }
}

func freeProduct(g *aig.Graph, widthA, widthB int) product {
	return product{g.Inputs(widthA), g.Inputs(widthB), g.Inputs(widthA + widthB)}
}

// timesTable lists a, b and a × b + off.
func timesTable(widthA, widthB, off int) (rows [][]int) {
	for i := range 1 << (widthA + widthB) {
		a, b := i>>widthB, i%(1<<widthB)
		rows = append(rows, []int{a, b, a*b + off})
	}
	return rows
}

func failures(g *aig.Graph, l aig.Lit, words []aig.Word, rows [][]int) (failed [][]int) {
	holds := holdsFor(g, l, words, rows)
	for i, row := range rows {
		if !holds(i) {
			failed = append(failed, row)
		}
	}
	return failed
}

func TestFactsAreTrueOfEveryProduct(t *testing.T) {
	facts := map[string]func(product, *aig.Graph) aig.Lit{
		"leading zeros": product.leadingZeros, "trailing zeros": product.trailingZeros, "bounds": product.bounds,
	}
	for name, fact := range facts {
		for widths := range 49 {
			widthA, widthB, g := 1+widths/7, 1+widths%7, aig.New()
			p := freeProduct(g, widthA, widthB)
			holds, words := fact(p, g), []aig.Word{p.a, p.b, p.value}
			if failed := failures(g, holds, words, timesTable(widthA, widthB, 0)); failed != nil {
				t.Errorf("%s, %d by %d bits: false of %v", name, widthA, widthB, failed[0])
			}
			if failures(g, holds, words, timesTable(widthA, widthB, 1)) == nil {
				t.Errorf("%s, %d by %d bits: it refuses no wrong product", name, widthA, widthB)
			}
		}
	}
}

func TestTiesAreTrueOfEveryTwoProducts(t *testing.T) {
	for _, w := range [][4]int{{4, 4, 4, 4}, {3, 5, 4, 3}, {5, 2, 3, 5}, {1, 3, 6, 2}} {
		t.Run(fmt.Sprint(w), func(t *testing.T) {
			g := aig.New()
			p, q := freeProduct(g, w[0], w[1]), freeProduct(g, w[2], w[3])
			tied := p.tiedTo(g, q)
			for off := range 2 {
				var rows [][]int
				others := timesTable(w[2], w[3], off)
				for _, x := range timesTable(w[0], w[1], 0) {
					for _, y := range others {
						rows = append(rows, slices.Concat(x, y))
					}
				}
				if failed := failures(g, tied, []aig.Word{p.a, p.b, p.value, q.a, q.b, q.value}, rows); (failed == nil) != (off == 0) {
					t.Errorf("with the second product off by %d, the tie fails %d times", off, len(failed))
				}
			}
		})
	}
}
