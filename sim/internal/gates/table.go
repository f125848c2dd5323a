package gates

// Table is a function of three bits: bit a+2b+4c of it is f(a, b, c).
type Table uint8

// The functions that return one of their inputs.
const (
	A Table = 0xaa
	B Table = 0xcc
	C Table = 0xf0
)

// Inputs holds A, B and C by position.
var Inputs = [3]Table{A, B, C}

// Of returns the function f(a, b, c), where a, b and c are functions themselves.
// It so permutes, inverts or merges inputs.
func (f Table) Of(a, b, c Table) Table {
	row := func(i int) Table { return -(f >> i & 1) }
	mux := func(selector, low, high Table) Table { return low ^ selector&(low^high) }
	return mux(c,
		mux(b, mux(a, row(0), row(1)), mux(a, row(2), row(3))),
		mux(b, mux(a, row(4), row(5)), mux(a, row(6), row(7))))
}

// Orders lists the ways to arrange three inputs.
var Orders = [6][3]int{{0, 1, 2}, {1, 0, 2}, {0, 2, 1}, {2, 0, 1}, {1, 2, 0}, {2, 1, 0}}

// Reordered returns the same function for when its input order[i] is given in place i.
func (f Table) Reordered(order [3]int) Table {
	var in [3]Table
	for place, input := range order {
		in[input] = Inputs[place]
	}
	return f.Of(in[0], in[1], in[2])
}

// Canonical returns the least table among a function's reorderings, and the order that gives it.
func (f Table) Canonical() (Table, [3]int) {
	least, best := f, Orders[0]
	for _, order := range Orders[1:] {
		if t := f.Reordered(order); t < least {
			least, best = t, order
		}
	}
	return least, best
}

// CanonicalTables lists, in order, the canonical functions that give 0 for all zeros.
func CanonicalTables() (tables []Table) {
	for i := 0; i < 256; i += 2 {
		if least, _ := Table(i).Canonical(); int(least) == i {
			tables = append(tables, least)
		}
	}
	return tables
}
