package layout

import (
	"math/rand/v2"
	"testing"
)

func randomGraph(seed uint64) *Graph {
	random, g := rand.New(rand.NewPCG(seed, 0)), &Graph{Stub: 20}
	for range 2 + random.IntN(10) {
		g.Nodes = append(g.Nodes, Node{W: 40 + random.IntN(60), H: 20 + random.IntN(30), Pull: Pull(random.IntN(3)), Peers: random.IntN(4) / 3})
	}
	for range random.IntN(2 * len(g.Nodes)) {
		g.Links = append(g.Links, Link{From: random.IntN(len(g.Nodes)), To: random.IntN(len(g.Nodes)), Trunk: random.IntN(2), Back: random.IntN(6) == 0})
	}
	return g
}

// extent is a box, or a piece of wire as a box with no width or no height.
type extent struct{ left, top, right, bottom int }

func extentOf(a, b Point) extent {
	return extent{min(a.X, b.X), min(a.Y, b.Y), max(a.X, b.X), max(a.Y, b.Y)}
}

func (e extent) enters(n Node) bool {
	return e.left < n.X+n.W && n.X < e.right && e.top < n.Y+n.H && n.Y < e.bottom
}

// runsAlong reports whether two pieces of wire have more than a point in common.
func (e extent) runsAlong(o extent) bool {
	across, down := min(e.right, o.right)-max(e.left, o.left), min(e.bottom, o.bottom)-max(e.top, o.top)
	return across >= 0 && down >= 0 && across+down > 0
}

func TestWiresJoinTheirNodesAndKeepClearOfAllElse(t *testing.T) {
	t.Parallel()
	for seed := range uint64(60) {
		g := randomGraph(seed)
		g.Arrange()
		pieces := map[extent][2]int{}
		for _, link := range g.Links {
			from, to, first, last := g.Nodes[link.From], g.Nodes[link.To], link.Path[0], link.Path[len(link.Path)-1]
			if first.Y != from.Y+from.H || first.X <= from.X || first.X >= from.X+from.W || last.Y != to.Y || last.X <= to.X || last.X >= to.X+to.W {
				t.Errorf("seed %d: %v does not join %+v to %+v", seed, link.Path, from, to)
			}
			trunk := [2]int{link.From, link.Trunk}
			for i, p := range link.Path[1:] {
				piece := extentOf(link.Path[i], p)
				if piece.left != piece.right && piece.top != piece.bottom || piece.left < 0 || piece.right > g.Width || piece.bottom > g.Height {
					t.Errorf("seed %d: %v slopes or leaves the page", seed, piece)
				}
				for other, otherTrunk := range pieces {
					if otherTrunk != trunk && piece.runsAlong(other) {
						t.Errorf("seed %d: %v runs along %v", seed, piece, other)
					}
				}
				pieces[piece] = trunk
			}
		}
		for i, node := range g.Nodes {
			for piece := range pieces {
				if piece.enters(node) {
					t.Errorf("seed %d: %v runs through %+v", seed, piece, node)
				}
			}
			for _, other := range g.Nodes[:i] {
				if extentOf(other.Point, Point{other.X + other.W, other.Y + other.H}).enters(node) {
					t.Errorf("seed %d: %+v overlaps %+v", seed, other, node)
				}
			}
		}
	}
}

func TestABarCoversItsWiresButNoBypass(t *testing.T) {
	t.Parallel()
	box, later := Node{W: 60, H: 20}, Node{W: 60, H: 20, Stage: 1}
	g := &Graph{
		Nodes: []Node{box, box, box, later, {W: 40, H: 10, Bar: true}},
		Links: []Link{{From: 0, To: 3}, {From: 1, To: 3, Bypass: true}, {From: 2, To: 3}},
	}
	g.Arrange()
	for _, link := range g.Links {
		covered := false
		for i, p := range link.Path[1:] {
			covered = covered || extentOf(link.Path[i], p).enters(g.Nodes[4])
		}
		if covered == link.Bypass {
			t.Errorf("the bar %+v covers %+v: %v", g.Nodes[4], link, covered)
		}
	}
}
