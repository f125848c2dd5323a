package word

import (
	"fmt"
	"slices"
)

// Simplify folds constants, shares equal nodes, cuts off dead bits, and places the registers of pipelines.
func (d *Design) Simplify() {
	d.findDrivers()
	d.readThroughNames()
	// What only words read goes first, or live logic might be shared with it and stand in its scope.
	live := d.live()
	d.Nodes = slices.DeleteFunc(d.Nodes, func(n *Node) bool { return len(n.pieces(live)) == 0 })
	d.findDrivers()
	for _, node := range d.Nodes {
		node.replace(func(n net) net {
			if n > one && d.drivers[n].Node == nil {
				return zero // only a dead bit read it
			}
			return n
		})
	}
	d.settle()
	for {
		i := slices.IndexFunc(d.Nodes, func(n *Node) bool { return n.Kind == Delay })
		if i < 0 {
			return
		}
		d.cutPipeline(d.Nodes[i])
		d.settle()
	}
}

func (d *Design) settle() {
	// Sharing comes before sweeping, since equal nodes may lose different bits.
	for changed := true; changed; {
		d.sort()
		changed = d.fold() || d.sweep()
	}
}

// folder finds, for bits of results, other nets that have their values.
type folder struct {
	*Design
	levels
	aliases map[net]net
	made    map[string]*Node
}

// fold reports whether any node reads other nets than it did.
func (d *Design) fold() (changed bool) {
	f := folder{Design: d, levels: d.constants(), aliases: map[net]net{}, made: map[string]*Node{}}
	resolve := func(n net) net {
		for alias, ok := f.aliases[n]; ok; alias, ok = f.aliases[n] {
			n, changed = alias, true
		}
		return n
	}
	for _, node := range d.Nodes {
		node.replace(resolve)
		f.prune(node)
		if node.Kind == Input || node.Kind == Output || f.share(node) {
			continue
		}
		f.foldEnds(node)
	}
	for _, node := range d.Nodes {
		node.replace(resolve)
	}
	return changed
}

// prune drops the assignments and the operand bits that have no effect.
func (f folder) prune(node *Node) {
	node.Assignments = f.effective(node.Assignments)
	for i := range node.Assignments {
		a := &node.Assignments[i]
		a.Path = slices.DeleteFunc(a.Path, func(arm Arm) bool { return f.taken(arm) == one })
		for j := range a.Path {
			a.Path[j].Unless = slices.DeleteFunc(a.Path[j].Unless, func(n net) bool { return n == zero })
		}
	}
	// The first assignment need not say what holds without one.
	if all := node.Assignments; len(all) > 0 && (slices.Equal(all[0].Value, node.Out) || node.Kind == Wire && IsZero(all[0].Value) && len(all[0].Path) == 0) {
		node.Assignments = all[1:]
	}
	without := func(bus Bus, level net) Bus {
		return slices.DeleteFunc(bus, func(n net) bool { return f.levels[n] == level })
	}
	switch in := node.In; node.Kind {
	case Wire:
		if all := node.Assignments; len(all) == 1 && len(all[0].Path) == 0 {
			node.Kind, node.In, node.Assignments = Name, []Bus{all[0].Value}, nil
		}
	case Any:
		in[0] = without(in[0], zero)
	case All:
		in[0] = without(in[0], one)
	case Equal, Less:
		width := max(1, len(significant(in[0])), len(significant(in[1])))
		in[0], in[1] = in[0][:width], in[1][:width]
	case Multiply:
		in[0], in[1] = significant(in[0]), significant(in[1])
	case ShiftLeft, ShiftRight:
		in[1] = significant(in[1])
	case Xor:
		if !slices.ContainsFunc(in[1], func(n net) bool { return n != one }) {
			node.Kind, node.In = Not, in[:1]
		}
	}
}

// root looks through names.
func (f folder) root(n net) net {
	for from := f.drivers[n]; from.Node != nil && from.Kind == Name; from = f.drivers[n] {
		n = from.In[0][from.Bit]
	}
	return n
}

// share puts an earlier node that does the same in a node's place.
func (f folder) share(node *Node) bool {
	if !node.Kind.IsLogic() && node.Kind != Name {
		return false
	}
	roots := make([]Bus, len(node.In))
	for i, in := range node.In {
		roots[i] = mapped(in, f.root)
	}
	if node.Kind == And || node.Kind == Or || node.Kind == Xor {
		slices.SortFunc(roots, slices.Compare)
	}
	key := fmt.Sprint(node.Kind, node.Name, len(node.Out), roots)
	earlier, ok := f.made[key]
	if !ok {
		f.made[key] = node
		return false
	}
	for i, n := range node.Out {
		f.aliases[n] = earlier.Out[i]
	}
	return true
}

// foldEnds gives aliases to the bits at each end of a result that need no logic.
// Those in the middle stay, or one operation would fall into pieces.
func (f folder) foldEnds(node *Node) {
	passed := f.passedOn(node)
	folded := make(Bus, len(node.Out))
	for i, n := range node.Out {
		switch {
		case f.levels[n] != unknown:
			folded[i] = f.levels[n]
		case passed != nil:
			folded[i] = passed[i]
		default:
			folded[i] = f.passedBit(node, i)
		}
	}
	low, end := 0, len(folded)
	for low < end && folded[low] != node.Out[low] {
		low++
	}
	for low < end && folded[end-1] != node.Out[end-1] {
		end--
	}
	if low < end && node.Kind == Mux && IsConstant(node.In[0]) && IsConstant(node.In[1]) {
		return // a choice of two numbers reads best whole
	}
	if low < end && node.Kind >= Add {
		low = 0
	} else if node.Kind.IsLogic() && 4*(end-low) > 3*len(folded) {
		return // so few bits are not worth a slice
	}
	for i, n := range node.Out {
		if (i < low || i >= end || node.States != nil) && folded[i] != n {
			f.aliases[n] = folded[i]
		}
	}
}

// passedOn returns the nets that a node's whole result is, if it is only wiring.
func (f folder) passedOn(node *Node) Bus {
	switch in := node.In; node.Kind {
	case Name:
		if from := f.drivers[in[0][0]]; from.Node != nil && !from.Kind.IsLogic() && slices.Equal(from.Out, in[0]) {
			return in[0] // it has a name already
		}
	case Any, All:
		if len(in[0]) == 1 {
			return in[0]
		}
	case Add, Subtract:
		switch {
		case node.Kind == Add && in[2][0] != zero:
		case IsZero(in[1]):
			return in[0]
		case IsZero(in[0]) && node.Kind == Add:
			return in[1]
		}
	case ShiftLeft, ShiftRight:
		if IsConstant(in[1]) {
			value := in[0]
			for level, bit := range in[1] {
				value = moved(node.Kind, value, int(bit)<<min(level, 30))
			}
			return value
		}
	}
	return nil
}

// passedBit returns the net that a bit of a result is: another one, if it needs no logic.
func (f folder) passedBit(node *Node, i int) net {
	own := node.Out[i]
	if !node.Kind.IsLogic() || !node.Kind.IsBitwise() {
		return own
	}
	a := node.In[0][i]
	if node.Kind == Not {
		if from := f.drivers[a]; from.Node != nil && from.Kind == Not {
			return from.In[0][from.Bit]
		}
		return own
	}
	b, neutral := node.In[1][i], zero
	if node.Kind == And {
		neutral = one
	}
	switch {
	case node.Kind != Xor && f.root(a) == f.root(b):
		return a
	case node.Kind == Mux:
		return [...]net{zero: b, one: a, unknown: own}[f.levels[node.In[2][0]]]
	case f.levels[b] == neutral:
		return a
	case f.levels[a] == neutral:
		return b
	}
	return own
}

// readThroughNames makes what follows a name read the name, even if the description went on with the value as it was.
func (d *Design) readThroughNames() {
	named := map[net]net{}
	before := func(seen net) func(net) net {
		return func(n net) net {
			if name, ok := named[n]; ok && name < seen {
				return name
			}
			return n
		}
	}
	for _, node := range d.Nodes {
		if node.Kind != Name {
			continue
		}
		for i, n := range node.In[0] {
			if from := d.drivers[n]; from.Node != nil && from.Kind.IsLogic() && from.Module == node.Module && named[n] == zero {
				named[n] = node.Out[i]
			}
		}
	}
	for _, node := range d.Nodes {
		for i, in := range node.In {
			node.In[i] = mapped(in, before(node.Out[0]))
		}
		for i := range node.Assignments {
			node.Assignments[i].replace(before(node.Assignments[i].Seen))
		}
	}
}
