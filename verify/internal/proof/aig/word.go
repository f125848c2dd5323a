package aig

// Word is several literals, low bit first. Where two differ in width, the shorter has zeros on top.
type Word []Lit

// WordOf returns the word whose bit i is bit(i).
func WordOf(width int, bit func(i int) Lit) Word {
	w := make(Word, width)
	for i := range w {
		w[i] = bit(i)
	}
	return w
}

// Const returns the low bits of a number.
func Const(width int, value uint64) Word {
	return WordOf(width, func(i int) Lit { return Lit(value >> i & 1) })
}

// Bit returns a bit, which is False past the top.
func (w Word) Bit(i int) Lit {
	if i < len(w) {
		return w[i]
	}
	return False
}

// Inputs adds a word of free variables.
func (g *Graph) Inputs(width int) Word { return WordOf(width, func(int) Lit { return g.Input() }) }

// Equal is high where two words hold the same number.
func (g *Graph) Equal(a, b Word) Lit {
	same := True
	for i := range max(len(a), len(b)) {
		same = g.And(same, g.Xor(a.Bit(i), b.Bit(i)).Not())
	}
	return same
}

// Is is high where a word holds a number.
func (g *Graph) Is(a Word, value uint64) Lit { return g.Equal(a, Const(64, value)) }

// Choose is Mux for words.
func (g *Graph) Choose(condition Lit, whenHigh, whenLow Word) Word {
	return WordOf(max(len(whenHigh), len(whenLow)), func(i int) Lit { return g.Mux(condition, whenHigh.Bit(i), whenLow.Bit(i)) })
}

// Add returns so many low bits of a + b + carry.
func (g *Graph) Add(width int, a, b Word, carry Lit) Word {
	return WordOf(width, func(i int) Lit {
		differ := g.Xor(a.Bit(i), b.Bit(i))
		digit := g.Xor(differ, carry)
		carry = g.Mux(differ, carry, a.Bit(i))
		return digit
	})
}

// Sub returns so many low bits of a - b.
func (g *Graph) Sub(width int, a, b Word) Word {
	return g.Add(width, a, WordOf(width, func(i int) Lit { return b.Bit(i).Not() }), True)
}

// Less is high where a is below b, both unsigned.
func (g *Graph) Less(a, b Word) Lit {
	less := False
	for i := range max(len(a), len(b)) {
		less = g.Mux(g.Xor(a.Bit(i), b.Bit(i)), b.Bit(i), less)
	}
	return less
}
