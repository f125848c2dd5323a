package layout

import "slices"

// precedence lists, for each node, those that must stand below it.
type precedence [][]int

func (p precedence) reaches(from, to int) bool {
	seen := make([]bool, len(p))
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		if queue[0] == to {
			return true
		}
		for _, next := range p[queue[0]] {
			if !seen[next] {
				seen[next], queue = true, append(queue, next)
			}
		}
	}
	return false
}

func (g *Graph) precedence() precedence {
	below := make(precedence, len(g.Nodes))
	for b, bar := range g.Nodes {
		for i, node := range g.Nodes {
			switch {
			case !bar.Bar || i == b:
			case node.Stage <= bar.Stage:
				below[i] = append(below[i], b)
			default:
				below[b] = append(below[b], i)
			}
		}
	}
	for _, link := range g.Links {
		if !link.Back && !below.reaches(link.To, link.From) {
			below[link.From] = append(below[link.From], link.To)
		}
	}
	return below
}

// assignRows returns the row of each node.
func (g *Graph) assignRows() []int {
	below := g.precedence()
	rows, settled := g.highestRows(below, true)
	if !settled {
		rows, _ = g.highestRows(below, false)
	}
	last := slices.Max(append(rows, 0))
	for moved := true; moved; {
		moved = false
		for i, node := range g.Nodes {
			lowest := last
			for _, next := range below[i] {
				lowest = min(lowest, rows[next]-1)
			}
			if lowest > rows[i] && (node.Pull == Bottom || len(below[i]) > 0 && g.sinks(i, rows)) {
				rows[i], moved = lowest, true
			}
		}
	}
	return rows
}

// highestRows puts each node as high as it can stand. It does not settle if one peer must stand below another.
func (g *Graph) highestRows(below precedence, withPeers bool) (rows []int, settled bool) {
	rows = make([]int, len(g.Nodes))
	for range 2*len(rows) + 1 {
		before, peerRows := slices.Clone(rows), map[int]int{}
		for i, node := range g.Nodes {
			for _, next := range below[i] {
				rows[next] = max(rows[next], rows[i]+1)
			}
			peerRows[node.Peers] = max(peerRows[node.Peers], rows[i])
		}
		for i, node := range g.Nodes {
			if withPeers && node.Peers != 0 {
				rows[i] = max(rows[i], peerRows[node.Peers])
			}
		}
		if slices.Equal(before, rows) {
			return rows, true
		}
	}
	return rows, false
}

// sinks reports whether a node should stand as low as it can.
func (g *Graph) sinks(i int, rows []int) bool {
	node := g.Nodes[i]
	if node.Pull != Free || node.Peers != 0 || node.Bar {
		return node.Pull == Down
	}
	gain := 0
	for _, link := range g.Links {
		switch {
		case link.To == i, link.From == i && rows[link.To] <= rows[i]:
			gain--
		case link.From == i:
			gain++
		}
	}
	return gain > 0
}
