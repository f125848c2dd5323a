// Package layout places boxes in rows, from the top down, and joins them with wires that run only
// across and along the page. It follows Sugiyama's method: assign rows, order each row to spare
// crossings, set the coordinates, and route. The same graph always gives the same picture.
//
// A wire leaves the bottom of a box and enters the top of another. It runs sideways only in the
// channel between two rows, and passes a row, down or back up, in a lane of its own between the boxes.
package layout

// Point is a place on the page, with y growing downwards.
type Point struct{ X, Y int }

// Pull says which row a node takes when several would do.
type Pull uint8

// The pulls.
const (
	Free   Pull = iota // wherever its wires are shortest
	Top                // as high as it can stand
	Down               // as low as it can stand, over what it feeds
	Bottom             // in the last row
)

// Node is a box.
type Node struct {
	W, H int
	Pull Pull
	// Nodes with the same Peers, if it is not zero, stand in one row where their links allow.
	Peers int
	// Stage is how many bars lie above the node.
	Stage int
	// A Bar has a row to itself and no links. It grows to the left and right until it covers the wires that pass through it.
	Bar bool
	// Inset keeps pins that far from the sides, and Notch keeps inputs off that much of the middle.
	Inset, Notch int

	// Point is the top left corner, which [Graph.Arrange] sets.
	Point
}

// Link is a wire from one node to another.
type Link struct {
	From, To int
	// Links from one node with the same Trunk leave by one pin and branch on the way.
	Trunk int
	// Back says that the link has no say in the rows. A link that closes a loop of earlier ones has none either.
	Back bool
	// Bypass takes the wire round any bars, not through them.
	Bypass bool

	// Path is the wire's corners, which [Graph.Arrange] sets.
	Path []Point
}

// Graph is what is to be laid out.
type Graph struct {
	Nodes []Node
	Links []Link
	// Stub is the length of wire under each node that nothing crosses, to leave room for a label.
	Stub int

	// The rest is set by [Graph.Arrange].

	Junctions     []Point
	Width, Height int
}

// pinPitch and trunkPitch are the room that an input and an output need along a node's edge.
const pinPitch, trunkPitch = 16, 34

// Arrange sets the place of every node and the path of every link. It widens nodes that have too little room for their pins.
func (g *Graph) Arrange() {
	s := newSheet(g, g.assignRows())
	s.order()
	s.place()
	s.route()
}
