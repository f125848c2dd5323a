package aig

// Copy builds some literals of another graph in this one. The map gives what each of that graph's
// inputs stands for here. One that it lacks becomes a new input, and joins it.
func (g *Graph) Copy(from *Graph, roots Word, inputs map[Lit]Lit) Word {
	copies := make([]Lit, from.Len())
	copyOf := func(l Lit) Lit { return copies[l.Node()].NotIf(l.Inverted()) }
	for _, node := range from.Cone(roots...) {
		if a, b, isAnd := from.Fanin(node); isAnd {
			copies[node] = g.And(copyOf(a), copyOf(b))
			continue
		}
		if _, known := inputs[Of(node)]; !known {
			inputs[Of(node)] = g.Input()
		}
		copies[node] = inputs[Of(node)]
	}
	return WordOf(len(roots), func(i int) Lit { return copyOf(roots[i]) })
}
