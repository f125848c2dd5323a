package word

import "slices"

// live finds the nets that the outputs depend on.
func (d *Design) live() []bool {
	live, entered := make([]bool, d.Nets), map[*Node]bool{}
	var pending Bus
	need := func(nets ...net) {
		for _, n := range nets {
			if n > one && !live[n] {
				live[n], pending = true, append(pending, n)
			}
		}
	}
	for _, node := range d.Nodes {
		if node.Kind == Output {
			need(node.Out...)
		}
	}
	for len(pending) > 0 {
		from := d.drivers[pending[len(pending)-1]]
		pending = pending[:len(pending)-1]
		for _, a := range from.Assignments {
			if need(a.Value[from.Bit]); !entered[from.Node] {
				need(a.conditions()...)
			}
		}
		entered[from.Node] = true
		for i, in := range from.In {
			switch {
			case !from.follows(i):
				need(in...)
			case from.Kind < Add:
				need(in[from.Bit])
			default:
				need(in[:min(len(in), from.Bit+1)]...)
			}
		}
	}
	return live
}

// follows reports whether an operand has a bit for each of the result, and loses those that the result does.
func (n *Node) follows(operand int) bool {
	switch n.Kind {
	case Delay, ShiftLeft:
		return operand == 0
	case Any, All, Equal, Less, LessSigned, ShiftRight:
		return false
	}
	return operand < 2
}

// sweep cuts each node down to its live bits, and reports whether any had others.
func (d *Design) sweep() (changed bool) {
	live := d.live()
	var kept []*Node
	for _, node := range d.Nodes {
		pieces := node.pieces(live)
		if len(pieces) == 1 && len(pieces[0]) == len(node.Out) {
			kept = append(kept, node)
			continue
		}
		changed = true
		for _, bits := range pieces {
			kept = append(kept, node.only(bits))
		}
	}
	d.Nodes = kept
	return changed
}

// pieces returns the bits that stay of a node. One with a name keeps the numbers of its bits, so dead ones in its middle split it.
func (n *Node) pieces(live []bool) (pieces [][]int) {
	top := -1
	for i, out := range n.Out {
		if live[out] || n.Kind == Input {
			top = i
		}
	}
	if n.Kind == ShiftRight && top >= 0 {
		top = len(n.Out) - 1
	}
	for i, out := range n.Out[:top+1] {
		if !live[out] && n.Kind != Input && n.Kind < Add {
			continue
		}
		last := len(pieces) - 1
		if last < 0 || n.Name != "" && n.States == nil && pieces[last][len(pieces[last])-1] != i-1 {
			pieces, last = append(pieces, nil), last+1
		}
		pieces[last] = append(pieces[last], i)
	}
	return pieces
}

// only returns a copy of a node that has just these of its bits.
func (n *Node) only(bits []int) *Node {
	cut := *n
	cut.Out, cut.PowerUp, cut.States = pick(n.Out, bits), pick(n.PowerUp, bits), pick(n.States, bits)
	if n.Name != "" && n.States == nil {
		cut.Low += bits[0]
	}
	cut.In, cut.Assignments = slices.Clone(n.In), slices.Clone(n.Assignments)
	for i, in := range n.In {
		if n.follows(i) {
			cut.In[i] = pick(in, bits)
		}
	}
	for i, a := range n.Assignments {
		cut.Assignments[i].Value = pick(a.Value, bits)
	}
	return &cut
}

func pick[T any](items []T, places []int) (picked []T) {
	for _, i := range places {
		if i < len(items) {
			picked = append(picked, items[i])
		}
	}
	return picked
}
