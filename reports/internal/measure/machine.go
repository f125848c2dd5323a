package measure

import "github.com/fpusim/fpusim/rtl/netlist"

const lanes = 64

type machine struct {
	gates        []netlist.Gate
	values, next []uint64
}

func newMachine(n *netlist.Netlist) *machine {
	m := &machine{gates: n.Gates, values: make([]uint64, len(n.Gates)), next: make([]uint64, len(n.Gates))}
	m.values[netlist.One] = ^uint64(0)
	for i, g := range n.Gates {
		if g.Kind == netlist.Flop {
			m.values[i] = m.values[g.In[1]]
		}
	}
	return m
}

func (m *machine) Settle() {
	v := m.values
	for i := range m.gates {
		switch g := &m.gates[i]; g.Kind {
		case netlist.Not:
			v[i] = ^v[g.In[0]]
		case netlist.And:
			v[i] = v[g.In[0]] & v[g.In[1]]
		case netlist.Or:
			v[i] = v[g.In[0]] | v[g.In[1]]
		case netlist.Xor:
			v[i] = v[g.In[0]] ^ v[g.In[1]]
		case netlist.Mux:
			v[i] = v[g.In[1]]&^v[g.In[0]] | v[g.In[2]]&v[g.In[0]]
		}
	}
}

func (m *machine) Clock() {
	copy(m.next, m.values)
	for i := range m.gates {
		if g := &m.gates[i]; g.Kind == netlist.Flop {
			m.values[i] = m.next[g.In[0]]
		}
	}
}
