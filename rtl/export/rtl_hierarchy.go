package export

import (
	"cmp"
	"slices"

	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// hierarchy is a recording laid out in modules. A scope has no ports, so each gets one for every signal that crosses its edge.
type hierarchy struct {
	*word.Design
	options Options
	modules []*module
	home    map[*word.Node]*module
	uses    map[*word.Node][]use
	// inlined nodes are written where they are read, and have no name.
	inlined map[*word.Node]bool
	// repeated nodes are inlined however often they are read. Each has its number of terms.
	repeated map[*word.Node]int
}

type module struct {
	*hierarchy
	scope, name, instanceName string
	parent                    *module
	children                  []*module
	clocked                   bool

	views  []*view
	viewOf map[*word.Node]*view
	blocks []*block
	taken  map[string]bool
}

func (m *module) exists() bool { return m.parent == nil || len(m.views) > 0 }

func (m *module) encloses(other *module) bool {
	return other != nil && (other == m || m.encloses(other.parent))
}

type role uint8

const (
	local role = iota
	input
	output
)

// view is the bits of a node's result, from low up to end, as a signal of one module.
type view struct {
	node     *word.Node
	name     string
	role     role
	low, end int

	read      []bool
	readEarly bool     // above the line that computes it
	states    []string // the constants that name its bits, as far as they are needed
}

// use is a reading of some bits of a node, by another node or by an always block.
type use struct {
	run
	by    *word.Node
	block *block
}

func newHierarchy(d *word.Design, o Options, flat *design) (*hierarchy, error) {
	h := &hierarchy{Design: d, options: o, home: map[*word.Node]*module{}, uses: map[*word.Node][]use{}, inlined: map[*word.Node]bool{}}
	if err := h.checkReset(); err != nil {
		return nil, err
	}
	for id, scope := range d.Modules {
		m := &module{hierarchy: h, scope: scope.Name, viewOf: map[*word.Node]*view{}}
		if netlist.ModuleID(id) != netlist.Top {
			m.parent = h.modules[scope.Parent]
			m.parent.children = append(m.parent.children, m)
		}
		h.modules = append(h.modules, m)
	}
	h.modules[netlist.Top].clocked = flat.clocked()
	for _, node := range d.Nodes {
		h.home[node] = h.modules[node.Module]
		for m := h.home[node]; m != nil && node.Kind == word.Register; m = m.parent {
			m.clocked = true
		}
	}
	h.formBlocks()
	h.chooseRepeated()
	h.findUses()
	h.moveToBlocks()
	h.chooseInlined()
	h.route()
	h.giveNames(flat)
	return h, nil
}

// chooseRepeated picks inverters, and the shortest tests of named signals, which say more than any name that they could get.
func (h *hierarchy) chooseRepeated() {
	const mostTerms = 2
	h.repeated = map[*word.Node]int{}
	for _, node := range h.Nodes {
		terms := 0
		for _, in := range node.In {
			for _, r := range h.runs(in) {
				if terms += cmp.Or(h.repeated[r.node], 1); r.node != nil && r.node.Name == "" && h.repeated[r.node] == 0 {
					terms += mostTerms
				}
			}
		}
		compares := node.Kind >= word.Equal && !word.IsConstant(node.In[0]) && !word.IsConstant(node.In[1])
		if node.Kind == word.Not || node.Kind.IsLogic() && node.Kind < word.Add && len(node.Out) == 1 && terms <= mostTerms && !compares {
			h.repeated[node] = terms
		}
	}
}

func (h *hierarchy) findUses() {
	var note func(bus word.Bus, by *word.Node, b *block)
	note = func(bus word.Bus, by *word.Node, b *block) {
		for _, r := range h.runs(bus) {
			if h.repeated[r.node] > 0 {
				for _, in := range r.node.In {
					note(in, by, b)
				}
			} else if r.node != nil {
				h.uses[r.node] = append(h.uses[r.node], use{r, by, b})
			}
		}
	}
	for _, node := range h.Nodes {
		for _, in := range node.In {
			if h.repeated[node] == 0 {
				note(in, node, nil)
			}
		}
	}
	for _, m := range h.modules {
		for _, b := range m.blocks {
			if b.resets {
				note(word.Bus{h.Reset}, nil, b)
			}
			eachRead(b.body, func(bus word.Bus) { note(bus, nil, b) })
		}
	}
}

func (h *hierarchy) moduleOf(u use) *module {
	if u.block != nil {
		return u.block.module
	}
	return h.home[u.by]
}

// moveToBlocks takes logic that an outer scope built only for the assignments of an inner one, as states do, to those
// assignments. A single bit goes to any inner scope that alone reads it.
func (h *hierarchy) moveToBlocks() {
	moved := map[*word.Node]bool{}
	for _, node := range slices.Backward(h.Nodes) {
		uses := h.uses[node]
		if !node.Kind.IsLogic() || len(uses) == 0 {
			continue
		}
		to := h.moduleOf(uses[0])
		stays := slices.ContainsFunc(uses, func(u use) bool { return h.moduleOf(u) != to || u.block == nil && !moved[u.by] && len(node.Out) > 1 })
		if !stays && h.home[node].encloses(to) {
			h.home[node], moved[node] = to, true
		}
	}
}

// chooseInlined picks the small expressions that are read once, and whole: Verilog cannot take a slice of one.
func (h *hierarchy) chooseInlined() {
	const mostTerms = 7
	terms := map[*word.Node]int{}
	for _, node := range h.Nodes {
		if !node.Kind.IsLogic() {
			continue
		}
		for _, in := range node.In {
			for _, r := range h.runs(in) {
				terms[node] += cmp.Or(terms[r.node], 1)
			}
		}
		uses := h.uses[node]
		once := len(uses) == 1 && uses[0].width == len(node.Out) && h.moduleOf(uses[0]) == h.home[node]
		// An operator's result goes into nothing but a name, so that no line hides an adder.
		plainly := once && (uses[0].block != nil || !uses[0].by.Kind.IsLogic())
		switch {
		case h.repeated[node] > 0:
			h.inlined[node] = true
		case node.Kind == word.Multiply:
			h.inlined[node] = plainly && uses[0].block == nil && len(uses[0].by.Out) == len(node.Out) && uses[0].by.Kind == word.Name
		default:
			h.inlined[node] = once && terms[node] <= mostTerms && node.Kind < word.Add || plainly && h.fills(uses[0])
		}
		if !h.inlined[node] {
			delete(terms, node)
		}
	}
}

// fills reports whether a use is all that its line says, or stands in an always block.
func (h *hierarchy) fills(u use) bool { return u.block != nil || len(h.runs(u.by.In[0])) == 1 }

// route gives each module its signals: up from where they are made, then down to where they are read.
func (h *hierarchy) route() {
	for _, node := range h.Nodes {
		if h.inlined[node] {
			continue
		}
		home, width := h.home[node], len(node.Out)
		own := home.see(node, 0, width)
		switch node.Kind {
		case word.Input:
			own.role = input
		case word.Output:
			own.role = output
		}
		for _, u := range h.uses[node] {
			reader, above := h.moduleOf(u), home
			for ; !above.encloses(reader); above = above.parent {
				above.viewOf[node].role = output
				above.parent.see(node, 0, width)
			}
			if node.States != nil {
				u.low, u.width = 0, width
			}
			for m := reader; m != above; m = m.parent {
				m.see(node, u.low, u.low+u.width).role = input
			}
		}
	}
}

// see returns the module's view of a node, widened to hold these bits.
func (m *module) see(node *word.Node, low, end int) *view {
	v := m.viewOf[node]
	if v == nil {
		v = &view{node: node, low: low, read: make([]bool, len(node.Out)), states: make([]string, len(node.States))}
		m.viewOf[node], m.views = v, append(m.views, v)
	}
	v.low, v.end = min(v.low, low), max(v.end, end)
	return v
}
