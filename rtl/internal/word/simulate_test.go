package word

// Simulator runs a design, for the tests that compare it with its gates.
type Simulator struct {
	*Design
	levels
}

func NewSimulator(d *Design) Simulator {
	s := Simulator{d, make(levels, d.Nets)}
	s.levels[one] = one
	for _, node := range d.Nodes {
		if node.Kind == Register {
			s.set(node.Out, node.PowerUp)
		}
	}
	return s
}

// Cycle returns the outputs for some inputs, and then takes a clock edge.
func (s Simulator) Cycle(inputs map[string]Bus) map[string]Bus {
	outputs, next := map[string]Bus{}, map[*Node]Bus{}
	for _, node := range s.Nodes {
		switch node.Kind {
		case Input:
			s.set(node.Out, inputs[node.Name])
		case Output:
			outputs[node.Name] = s.of(node.In[0])
		case Register:
		default:
			s.set(node.Out, s.evaluate(node))
		}
	}
	for _, node := range s.Nodes {
		if node.Kind != Register {
			continue
		}
		for _, a := range s.effective(node.Assignments) {
			next[node] = s.of(a.Value)
		}
		if node.Resets && s.levels[s.Reset] == one {
			next[node] = node.PowerUp
		}
	}
	for node, value := range next {
		s.set(node.Out, value)
	}
	return outputs
}
