package layout

import "slices"

// sheet is a graph cut into rows and the channels between them. Channel i lies above row i.
type sheet struct {
	*Graph
	rowOf    []int
	cells    []*cell
	rows     [][]*cell
	channels [][]*span
	// routes has the spans that each link takes, in order.
	routes [][]hop
}

// cell is a place in a row: a node, or the lane in which a trunk passes.
type cell struct {
	node   *Node // nil for a lane
	id     int
	row    int
	index  int // in the row
	x      int // of the middle
	bypass bool
	// ins meet the channel above, and outs the one below.
	ins, outs []*pin
}

func (c *cell) width() int {
	if c.node == nil {
		return 0
	}
	return c.node.W
}

// pin is where a wire meets a cell.
type pin struct {
	cell   *cell
	span   *span
	offset int // from the cell's middle
}

func (p *pin) x() int { return p.cell.x + p.offset }

// span is what a trunk has in one channel: pins on the rows above and below, and a track that joins them.
type span struct {
	upper, lower []*pin
	y            int
}

func (s *span) pins() []*pin { return slices.Concat(s.upper, s.lower) }

// hop is a link's way across one span.
type hop struct{ from, to *pin }

// trunk is the wire that the links from one pin share.
type trunk struct {
	source *pin
	spans  map[int]*span // by channel
	lanes  map[int]*cell // by row
}

func newSheet(g *Graph, rowOf []int) *sheet {
	count := slices.Max(append(rowOf, 0)) + 1
	s := &sheet{Graph: g, rowOf: rowOf, rows: make([][]*cell, count), channels: make([][]*span, count+1)}
	cells := make([]*cell, len(g.Nodes))
	for i := range g.Nodes {
		if !g.Nodes[i].Bar {
			cells[i] = s.addCell(&g.Nodes[i], rowOf[i])
		}
	}
	trunks := map[[2]int]*trunk{}
	for _, link := range g.Links {
		key := [2]int{link.From, link.Trunk}
		if trunks[key] == nil {
			t := &trunk{spans: map[int]*span{}, lanes: map[int]*cell{}}
			t.source, trunks[key] = s.addOut(t, cells[link.From]), t
		}
		s.routes = append(s.routes, s.extend(trunks[key], cells[link.To], link.Bypass))
	}
	for _, c := range cells {
		if c != nil {
			room := max((len(c.ins)+len(c.ins)%2*min(c.node.Notch, 1))*pinPitch+c.node.Notch, len(c.outs)*trunkPitch)
			c.node.W = (max(c.node.W, room+2*c.node.Inset) + 1) &^ 1
		}
	}
	return s
}

// extend takes a trunk to one more cell, by the lanes that it has and any more that it needs.
func (s *sheet) extend(t *trunk, target *cell, bypass bool) (hops []hop) {
	at := t.source
	for row := at.cell.row + 1; row < target.row; row++ {
		lane := s.lane(t, row, bypass)
		hops, at = append(hops, hop{at, lane.ins[0]}), lane.outs[0]
	}
	for row := t.source.cell.row; row >= target.row; row-- {
		lane := s.lane(t, row, bypass)
		hops, at = append(hops, hop{at, lane.outs[0]}), lane.ins[0]
	}
	return append(hops, hop{at, s.addIn(t, target)})
}

func (s *sheet) lane(t *trunk, row int, bypass bool) *cell {
	if t.lanes[row] == nil {
		lane := s.addCell(nil, row)
		lane.bypass, t.lanes[row] = bypass && s.barIn(row) != nil, lane
		s.addIn(t, lane)
		s.addOut(t, lane)
	}
	return t.lanes[row]
}

func (s *sheet) barIn(row int) *Node {
	for i := range s.Nodes {
		if s.Nodes[i].Bar && s.rowOf[i] == row {
			return &s.Nodes[i]
		}
	}
	return nil
}

func (s *sheet) addCell(node *Node, row int) *cell {
	c := &cell{node: node, id: len(s.cells), row: row, index: len(s.rows[row])}
	s.cells, s.rows[row] = append(s.cells, c), append(s.rows[row], c)
	return c
}

func (s *sheet) addIn(t *trunk, c *cell) *pin {
	p := &pin{cell: c, span: s.spanIn(t, c.row)}
	c.ins, p.span.lower = append(c.ins, p), append(p.span.lower, p)
	return p
}

func (s *sheet) addOut(t *trunk, c *cell) *pin {
	p := &pin{cell: c, span: s.spanIn(t, c.row+1)}
	c.outs, p.span.upper = append(c.outs, p), append(p.span.upper, p)
	return p
}

func (s *sheet) spanIn(t *trunk, channel int) *span {
	if t.spans[channel] == nil {
		t.spans[channel] = &span{}
		s.channels[channel] = append(s.channels[channel], t.spans[channel])
	}
	return t.spans[channel]
}
