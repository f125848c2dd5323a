package aig

// Model gives the inputs that are high, by their plain literals. The others are low.
type Model map[Lit]bool

// Simulation evaluates a graph on many patterns at once, a bit for each, and follows it as it grows.
type Simulation struct {
	graph  *Graph
	words  int
	input  func(input Lit, patterns []uint64)
	values []uint64
}

// Simulate starts a simulation of 64 patterns for each word. The function fills in those of an input, which start as zeros.
func (g *Graph) Simulate(words int, input func(input Lit, patterns []uint64)) *Simulation {
	return &Simulation{graph: g, words: words, input: input, values: make([]uint64, words, words*g.Len())}
}

// Restart asks for the inputs again.
func (s *Simulation) Restart() { s.values = s.values[:s.words] }

// Word returns a literal's value in the patterns from 64*word on.
func (s *Simulation) Word(l Lit, word int) uint64 {
	if l.Node()*s.words >= len(s.values) {
		s.catchUp()
	}
	return s.values[l.Node()*s.words+word] ^ -uint64(l&1)
}

// High returns a literal's value in one pattern.
func (s *Simulation) High(l Lit, pattern int) bool { return s.Word(l, pattern/64)>>(pattern%64)&1 != 0 }

func (s *Simulation) catchUp() {
	n := s.words
	first := len(s.values) / n
	s.values = append(s.values, make([]uint64, (s.graph.Len()-first)*n)...)
	for node := first; node < s.graph.Len(); node++ {
		own := s.values[node*n:][:n]
		a, b, isAnd := s.graph.Fanin(node)
		if !isAnd {
			s.input(Of(node), own)
			continue
		}
		x, y := s.values[a.Node()*n:][:n], s.values[b.Node()*n:][:n]
		for i := range own {
			own[i] = (x[i] ^ -uint64(a&1)) & (y[i] ^ -uint64(b&1))
		}
	}
}

// Under returns what gives the value of any literal under a model.
func (g *Graph) Under(m Model) (high func(Lit) bool) {
	s := g.Simulate(1, func(input Lit, patterns []uint64) { patterns[0] = uint64(Bool(m[input])) })
	return func(l Lit) bool { return s.High(l, 0) }
}
