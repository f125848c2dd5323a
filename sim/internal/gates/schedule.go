package gates

import "slices"

// scheduler orders cells depth first, but lets a cell go early if it is the
// last to read one of its inputs: it then takes no more room than it frees.
type scheduler struct {
	*coverer
	users  [][]Node
	unread []int32 // readers still to be placed
	depth  []int32
	placed []bool
	order  []Cell
}

func (c *coverer) schedule(roots []Lit) []Cell {
	size := len(c.gates)
	s := scheduler{coverer: c, users: make([][]Node, size), unread: make([]int32, size), depth: make([]int32, size), placed: make([]bool, size)}
	pool := make([]Node, 3*size+len(roots))
	for n := range Node(size) {
		s.users[n], pool = pool[:0:c.readers[n]], pool[c.readers[n]:]
		s.placed[n] = !c.isGate(n)
		if c.isGate(n) && c.readers[n] > 0 {
			for _, in := range c.chosenInputs(n) {
				s.users[in] = append(s.users[in], n)
				s.unread[in]++
				s.depth[n] = max(s.depth[n], s.depth[in]+1)
			}
		}
	}
	for _, root := range roots {
		s.visit(root.Node())
	}
	return s.order
}

func (s *scheduler) visit(n Node) {
	if s.placed[n] {
		return
	}
	// Shallow inputs first measures a little better than deep ones first.
	cell := s.candidates[n][0].Cell
	slices.SortFunc(cell.inputs(), func(a, b Node) int { return int(s.depth[a] - s.depth[b]) })
	for _, in := range cell.inputs() {
		s.visit(in)
	}
	if !s.placed[n] {
		s.place(n)
	}
}

func (s *scheduler) place(n Node) {
	s.placed[n] = true
	s.order = append(s.order, s.candidates[n][0].Cell)
	for _, in := range s.chosenInputs(n) {
		s.unread[in]--
	}
	s.hasten(s.users[n])
	for _, in := range s.chosenInputs(n) {
		if s.unread[in] == 1 {
			s.hasten(s.users[in])
		}
	}
}

func (s *scheduler) hasten(nodes []Node) {
	for _, n := range nodes {
		if s.placed[n] {
			continue
		}
		ready, frees := true, false
		for _, in := range s.chosenInputs(n) {
			ready, frees = ready && s.placed[in], frees || s.unread[in] == 1
		}
		if ready && frees {
			s.place(n)
		}
	}
}
