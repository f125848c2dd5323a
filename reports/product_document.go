package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/reports/internal/chart"
	"github.com/fpusim/fpusim/reports/internal/page"
	"github.com/fpusim/fpusim/reports/internal/table"
)

var productFields = []table.Field[Product]{
	table.Figures("terms", "terms", 0, func(p Product) int { return p.Terms }),
	table.Figures("area, per FMA", "area_per_multiply_add", 0, func(p Product) float64 { return p.AreaPerMultiplyAdd }),
	table.Figures("energy, per FMA", "energy_per_multiply_add", 0, func(p Product) float64 { return p.EnergyPerMultiplyAdd }),
	rmsField("error, in all", "error_rms", func(p Product) float64 { return p.Error }),
	rmsField("from, quantizing", "quantization_error", func(p Product) float64 { return p.QuantizationError }),
	rmsField("from, summing", "summation_error", func(p Product) float64 { return p.SummationError }),
	unlessZero(table.Figures("lost, results", "lost", 0, func(p Product) int { return p.Lost })),
	unlessZero(table.Figures("saturated, values", "saturated", 0, func(p Product) int { return p.Saturated })),
	unlessZero(table.Figures("vanished, values", "vanished", 0, func(p Product) int { return p.Vanished })),
}

func rmsField(title, key string, of func(Product) float64) table.Field[Product] {
	return table.Field[Product]{Column: table.Column{Title: title, Key: key, Numeric: true}, Cell: func(p Product) table.Cell {
		if p.Compared == 0 {
			return table.Cell{}
		}
		return table.Cell{Shown: errorText(of(p)), Raw: fmt.Sprint(of(p))}
	}}
}

func errorText(e float64) string {
	if e == 0 {
		return "exact"
	}
	return fmt.Sprintf("%.2e", e)
}

func ofProduct(fields ...table.Field[Product]) []table.Field[Row] {
	return ofWork(table.Via(func(w Work) *Product { return w.Product }, fields...)...)
}

// briefProductFields have the area per multiply-add only if the rows, which are all of products, are ranked by it.
func (rs rows) briefProductFields() []table.Field[Row] {
	fields := slices.Concat(ofDesign(only(designFields, "unit", "area_ge")...), ofProduct(productFields...))
	if !rs.differInTerms() {
		fields = slices.DeleteFunc(fields, func(f table.Field[Row]) bool { return f.Key == "terms" || f.Key == "area_per_multiply_add" })
	}
	return fields
}

// addProducts shows the table product, and its notes.
func (d *Document) addProducts(products rows) {
	t := table.Of("product", "Error and cost of the product", products, products.briefProductFields()...)
	d.tables, d.shown = slices.Concat(d.tables, []table.Table{t}), slices.Concat(d.shown, []table.Table{t})
	d.notes = append(d.notes, products.productNotes()...)
}

// productNotes explains the figures of rows that are all of products.
func (rs rows) productNotes() []string {
	notes := []string{"Errors are RMS, relative to the exact product. An FMA is one of its multiply-adds."}
	some := func(count func(*Product) int) bool {
		return slices.ContainsFunc(rs, func(r Row) bool { return count(r.Product) > 0 })
	}
	if some(func(p *Product) int { return p.Saturated + p.Vanished }) {
		notes = append(notes, "Values too large for a format saturate to its largest number, and those too small vanish to zero.")
	}
	if some(func(p *Product) int { return p.Lost }) {
		notes = append(notes, "A lost result has no relative error, as when the sum overflows. Such results are not in the errors.")
	}
	if p := rs[0].Product; p.Undefined > 0 {
		notes = append(notes, fmt.Sprintf("Results that are left out, as they have a NaN or an infinity among their values: %d of %d.", p.Undefined, p.Rows*p.Cols))
	}
	return notes
}

// marking says how the rows of products are drawn.
type marking struct {
	// spot gives a row's family, and all of its spot but the figures.
	spot func(Row) (family string, spot chart.Spot)
	// shapes names those of the spots, unless their labels say enough.
	shapes []string
	// limit is the largest error that is allowed, or 0.
	limit float64
}

// productFigures draws the error against each cost, and then the summation's part of it. The rows are all of products.
func (rs rows) productFigures(m marking, operands string) (figures []page.Figure) {
	costs := []costAxis{rs.areaAxis(), energyAxis}
	if rs = slices.DeleteFunc(slices.Clone(rs), func(r Row) bool { return r.Product.Compared == 0 }); len(rs) == 0 {
		return nil
	}
	for _, cost := range costs {
		t := rs.tradeoff("Error", cost, m, func(p *Product) float64 { return p.Error })
		t.Limit, t.LimitName = m.limit, fmt.Sprintf("the limit, %g", m.limit)
		figures = append(figures, page.Figure{Name: "error-" + cost.name, Chart: t})
	}
	for _, cost := range costs {
		t := rs.tradeoff("Error from summing alone", cost, m, func(p *Product) float64 { return p.SummationError })
		figures = append(figures, page.Figure{Name: "summation-" + cost.name, Chart: t})
	}
	const maxCaption = 120
	return withCaption("Operands: "+abridgedTo(operands, maxCaption), figures)
}

func (rs rows) tradeoff(title string, cost costAxis, m marking, errorOf func(*Product) float64) chart.Tradeoff {
	t := chart.Tradeoff{Frame: chart.Frame{Title: title + " against " + cost.name, X: cost.title, Y: "relative RMS error"}, Shapes: m.shapes}
	for _, r := range rs {
		name, spot := m.spot(r)
		spot.Cost, spot.Error = cost.of(r), errorOf(r.Product)
		if r.Product.Lost > 0 {
			spot.Label = strings.TrimSpace(fmt.Sprintf("%s (%d lost)", spot.Label, r.Product.Lost))
		}
		i := slices.IndexFunc(t.Families, func(f chart.Family) bool { return f.Name == name })
		if i < 0 {
			i, t.Families = len(t.Families), append(t.Families, chart.Family{Name: name})
		}
		t.Families[i].Spots = append(t.Families[i].Spots, spot)
	}
	return t
}

// byName labels each row with its unit.
var byName = marking{spot: func(r Row) (string, chart.Spot) { return "", chart.Spot{Label: r.Unit} }}
