package export

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// giveNames names modules and signals. A signal has one name wherever it is seen from outside
// its module, with the scope's before it unless its own is the only one like it.
func (h *hierarchy) giveNames(flat *design) {
	// Linters take a signal that is named like an enclosing instance or the top for a mistake.
	reserved := map[string]bool{clockPort: true, flat.top: true}
	ports := map[string]string{}
	for i, port := range slices.Concat(h.Gates.Inputs, h.Gates.Outputs) {
		ports[port.Name] = slices.Concat(flat.inputs, flat.outputs)[i].name
		reserved[ports[port.Name]] = true
	}
	moduleNames := map[string]bool{flat.top: true}
	for _, m := range h.modules {
		if m.taken = map[string]bool{}; m.parent == nil {
			m.name, m.taken = flat.top, maps.Clone(reserved)
			continue
		}
		m.name, m.instanceName = claimIn(moduleNames, m.parent.name+"_"+m.scope), claimIn(m.parent.taken, "u_"+m.scope)
		reserved[m.instanceName] = true
	}

	wanted, shared := h.wantedNames(), map[string]int{}
	for node, name := range wanted {
		if h.home[node].viewOf[node].role == output || h.home[node].parent == nil {
			shared[name]++
		}
	}
	for _, m := range h.modules {
		maps.Copy(m.taken, reserved)
	}
	outside, everywhere := map[*word.Node]string{}, map[string]bool{}
	for _, node := range slices.SortedStableFunc(slices.Values(h.Nodes), byStanding) {
		home := h.home[node]
		switch v := home.viewOf[node]; {
		case v == nil:
		case node.Kind == word.Input || node.Kind == word.Output:
			v.name, outside[node] = ports[node.Name], ports[node.Name]
		default:
			// Only the top needs a port's name for the port, and those that read it.
			name := wanted[node]
			if free := home.parent != nil && ports[name] == name && !home.seesPort(name) && !home.hasSignal(name); free {
				v.name = name
			} else {
				v.name = home.claim(name)
			}
			if outside[node] = v.name; v.role == output && (shared[name] > 1 || node.Name == "" && !strings.Contains(v.name, "_") || reserved[v.name]) {
				outside[node] = claimIn(everywhere, home.scope+"_"+v.name)
			}
		}
	}
	for _, m := range h.modules {
		for _, v := range m.views {
			switch {
			case v.name != "":
			case v.node.Kind == word.Input:
				v.name = outside[v.node]
			default:
				v.name = m.claim(outside[v.node])
			}
		}
	}
}

func (m *module) seesPort(name string) bool {
	return slices.ContainsFunc(m.views, func(v *view) bool { return v.node.Kind == word.Input && v.node.Name == name })
}

func (m *module) hasSignal(name string) bool {
	return slices.ContainsFunc(m.views, func(v *view) bool { return v.name == name })
}

// byStanding gives registers the first choice of names, and logic the last.
func byStanding(a, b *word.Node) int {
	return cmp.Compare(min(a.Kind, word.Not), min(b.Kind, word.Not))
}

// wantedNames tells apart the values that share a name, as those of two operands do, by the port or register that each comes from.
func (h *hierarchy) wantedNames() map[*word.Node]string {
	type key struct {
		name   string
		module netlist.ModuleID
	}
	sources, purposes, alike := h.soleSources(), h.purposes(), map[key][]*word.Node{}
	nameOf := func(node *word.Node) string { return cmp.Or(node.Name, purposes[node], node.Hint) }
	for _, node := range h.Nodes {
		if !h.inlined[node] && node.Stages == 0 {
			k := key{nameOf(node), node.Module}
			alike[k] = append(alike[k], node)
		}
	}
	names := map[*word.Node]string{}
	for _, node := range slices.SortedStableFunc(slices.Values(h.Nodes), func(a, b *word.Node) int { return a.Stages - b.Stages }) {
		if h.inlined[node] {
			continue
		}
		name := nameOf(node)
		others, source := alike[key{name, node.Module}], sources[node]
		switch {
		case node.Stages > 0:
			if from := h.runs(node.Assignments[0].Value); len(from) == 1 && names[from[0].node] != "" && !from[0].inverted {
				name = strings.TrimSuffix(names[from[0].node], fmt.Sprint("_s", node.Stages-1))
			}
			names[node] = fmt.Sprint(name, "_s", node.Stages)
			continue
		case source != nil && source != node && !strings.HasPrefix(name, source.Name+"_") && slices.ContainsFunc(others, func(o *word.Node) bool { return sources[o] != source }):
			name = source.Name + "_" + name
		}
		switch {
		case node.Low > 0 && len(node.Out) == 1:
			name += fmt.Sprint("_bit", node.Low)
		case node.Low > 0 && len(others) > 1 && others[0] != node:
			name += fmt.Sprint("_from", node.Low)
		}
		names[node] = name
	}
	return names
}

// purposes names logic after what it is for: the jump that it decides, the register that takes it, or the signal that it is the OR or the AND of.
func (h *hierarchy) purposes() map[*word.Node]string {
	purposes := map[*word.Node]string{}
	offer := func(bus word.Bus, name string) {
		if runs := h.runs(bus); len(runs) == 1 && runs[0].node != nil && !runs[0].inverted {
			if node := runs[0].node; runs[0].width == len(node.Out) && node.Kind < word.Add {
				purposes[node] = cmp.Or(purposes[node], name)
			}
		}
	}
	for _, node := range h.Nodes {
		if node.Kind != word.Any && node.Kind != word.All {
			continue
		}
		if runs := h.runs(node.In[0]); len(runs) == 1 && !runs[0].inverted && runs[0].node != nil && runs[0].node.Name != "" {
			offer(node.Out, map[word.Kind]string{word.Any: "any_of_", word.All: "all_of_"}[node.Kind]+runs[0].node.Name)
		}
	}
	for _, node := range h.Nodes {
		for _, a := range node.Assignments {
			if to := slices.Index(a.Value, netlist.One); node.States != nil && to >= 0 && len(a.Path) > 0 {
				offer(word.Bus{a.Path[len(a.Path)-1].Test}, "to_"+node.States[to])
			} else if node.Kind == word.Register && node.Stages == 0 {
				offer(a.Value, "new_"+node.Name)
			}
		}
	}
	return purposes
}

// soleSources finds the nodes that depend on just one port or register.
func (h *hierarchy) soleSources() map[*word.Node]*word.Node {
	sources := map[*word.Node]*word.Node{}
	for _, node := range h.Nodes {
		found := []*word.Node{node}
		if len(node.In) > 0 {
			found = nil
		}
		for _, net := range slices.Concat(node.In...) {
			if from := h.Driver(net).Node; from != nil {
				found = append(found, sources[from])
			}
		}
		if found = slices.Compact(found); len(found) == 1 {
			sources[node] = found[0]
		}
	}
	return sources
}

func (m *module) claim(name string) string { return claimIn(m.taken, name) }

// claimIn returns an identifier like name that is neither taken nor a keyword.
func claimIn(taken map[string]bool, name string) string {
	if name = plain(name); keywords[name] {
		name += "_"
	}
	unique := name
	for i := 2; taken[unique]; i++ {
		unique = fmt.Sprintf("%s_%d", name, i)
	}
	taken[unique] = true
	return unique
}

// state returns the constant that names a bit of a state register.
func (m *module) state(v *view, i int) string {
	if v.states[i] == "" {
		v.states[i] = m.claim(strings.ToUpper(v.node.States[i]))
	}
	return v.states[i]
}
