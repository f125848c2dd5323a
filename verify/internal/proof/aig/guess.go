package aig

// guide simulates with three values: an input that it is not told of is unknown.
type guide struct {
	words int
	known map[Lit][]uint64
	// levels has, for each node, the patterns in which it is surely high, and then those in which it is
	// surely low. It is nil where there are none.
	levels  [][]uint64
	guessed map[int]bool
	guesses Word
}

// Guess makes the graph fold, from now on, each gate that some inputs alone make the same constant in all of some
// patterns. Nothing built on a guess holds until [Graph.Guesses] are proved.
func (g *Graph) Guess(words int, known map[Lit][]uint64) {
	g.guide = &guide{words: words, known: known, levels: make([][]uint64, 1), guessed: map[int]bool{}}
}

// Guesses ends the guessing, and returns a literal for each guess that is high where it is right.
func (g *Graph) Guesses() Word {
	if g.guide == nil {
		return nil
	}
	defer func() { g.guide = nil }()
	return g.guide.guesses
}

// Guessed returns the constant that a literal is guessed to be, or else the literal.
func (g *Graph) Guessed(l Lit) Lit {
	u := g.guide
	if u == nil || l.IsConstant() {
		return l
	}
	for len(u.levels) <= l.Node() {
		u.levels = append(u.levels, u.levelsOf(g, len(u.levels)))
	}
	for _, holds := range [2]Lit{l, l.Not()} {
		if !isFull(u.surely(holds)) {
			continue
		}
		if !u.guessed[l.Node()] {
			u.guessed[l.Node()], u.guesses = true, append(u.guesses, holds)
		}
		return Bool(holds == l)
	}
	return l
}

// surely returns the patterns in which a literal is known to be high.
func (u *guide) surely(l Lit) []uint64 {
	if u.levels[l.Node()] == nil {
		return nil
	}
	return u.levels[l.Node()][int(l&1)*u.words:][:u.words]
}

func (u *guide) levelsOf(g *Graph, node int) []uint64 {
	a, b, isAnd := g.Fanin(node)
	given := u.known[Of(node)]
	if given == nil && (!isAnd || u.levels[a.Node()] == nil && u.levels[b.Node()] == nil) {
		return nil
	}
	levels := make([]uint64, 2*u.words)
	high, low := levels[:u.words], levels[u.words:]
	for i, word := range given {
		high[i], low[i] = word, ^word
	}
	if !isAnd {
		return levels
	}
	if x, y := u.surely(a), u.surely(b); x != nil && y != nil {
		for i := range high {
			high[i] = x[i] & y[i]
		}
	}
	for _, in := range [2]Lit{a, b} {
		for i, word := range u.surely(in.Not()) {
			low[i] |= word
		}
	}
	for _, word := range levels {
		if word != 0 {
			return levels
		}
	}
	return nil
}

func isFull(patterns []uint64) bool {
	for _, word := range patterns {
		if ^word != 0 {
			return false
		}
	}
	return len(patterns) > 0
}
