package kernel

import (
	"slices"

	"github.com/fpusim/fpusim/sim/internal/gates"
)

// Builder describes a kernel: what it reads, its gates, and what it writes.
// Every read sees the frame as it was when the kernel started.
type Builder struct {
	*gates.Graph
	target      Target
	program     program
	columns     int
	writesBytes bool
	slots       Slot

	loads, stores []transfer

	slotValues   map[Slot]value
	sources      map[value]gates.Lit
	roots        []gates.Lit
	writes       []Slot // for each of the first roots
	columnWrites []columnWrite
}

type columnWrite struct {
	column int
	bits   []gates.Lit
}

// NewBuilder starts an empty kernel, for frames in which the user has that many slots.
func NewBuilder(target Target, slots int) *Builder {
	return &Builder{Graph: gates.NewGraph(), target: target, slots: Slot(slots), slotValues: map[Slot]value{}, sources: map[value]gates.Lit{}}
}

// Read returns what a slot holds.
func (b *Builder) Read(slot Slot) gates.Lit { return b.source(b.read(slot)) }

// Write puts a value in a slot. Each slot is written at most once.
func (b *Builder) Write(slot Slot, lit gates.Lit) {
	if old, isRead := b.slotValues[slot]; !isRead || b.source(old) != lit {
		b.writes, b.roots = append(b.writes, slot), append(b.roots, lit)
	}
}

// ReadColumn returns the low bits, at most 64, of the element of a column that each lane has.
func (b *Builder) ReadColumn(column, width int) []gates.Lit {
	b.columns = max(b.columns, column+1)
	bits := make([]gates.Lit, width)
	if b.target.ISA == Go {
		first := b.stage(&b.loads, column, width)
		for i := range bits {
			bits[i] = b.Read(first + Slot(i))
		}
		return bits
	}
	rows := b.transposeIn(column)
	for i := range bits {
		bits[i] = b.source(rows[i])
	}
	return bits
}

// WriteColumn sets each lane's element of a column to at most 64 bits.
func (b *Builder) WriteColumn(column int, bits []gates.Lit) {
	b.columns = max(b.columns, column+1)
	if b.target.ISA != Go {
		b.columnWrites = append(b.columnWrites, columnWrite{column, bits})
		return
	}
	first := b.stage(&b.stores, column, len(bits))
	for i, bit := range bits {
		b.Write(first+Slot(i), bit)
	}
}

// byteColumn stands for the bytes where a column is expected.
const byteColumn = -1

// WriteBytes sets each lane's byte to at most eight bits.
func (b *Builder) WriteBytes(bits []gates.Lit) {
	b.writesBytes = true
	b.WriteColumn(byteColumn, bits)
}

// stage sets slots aside for the interpreter to transpose a column in.
func (b *Builder) stage(transfers *[]transfer, column, width int) (first Slot) {
	first, b.slots = b.slots, b.slots+Slot(len(square{}))
	*transfers = append(*transfers, transfer{column, width, first})
	return first
}

func (b *Builder) source(v value) gates.Lit {
	if _, ok := b.sources[v]; !ok {
		b.sources[v] = b.Source()
	}
	return b.sources[v]
}

func (b *Builder) add(o op) value {
	b.program = append(b.program, o)
	return value(len(b.program) - 1)
}

func (b *Builder) read(slot Slot) value {
	if _, ok := b.slotValues[slot]; !ok {
		b.slotValues[slot] = b.add(op{kind: read, slot: slot})
	}
	return b.slotValues[slot]
}

func (b *Builder) logic(table gates.Table, in ...value) value {
	o := op{kind: logic, table: table, arity: uint8(len(in))}
	copy(o.in[:], in)
	return b.add(o)
}

// Compile returns the kernel.
func (b *Builder) Compile() (*Kernel, error) {
	for _, w := range b.columnWrites {
		b.roots = append(b.roots, w.bits...)
	}
	values := b.addGates()
	b.addWrites(values[:len(b.writes)])
	values = values[len(b.writes):]
	for _, w := range b.columnWrites {
		if w.column == byteColumn {
			b.transposeBytesOut(values[:len(w.bits)])
		} else {
			b.transposeOut(w.column, values[:len(w.bits)])
		}
		values = values[len(w.bits):]
	}
	p := b.program.swept().withEarlyWrites()

	k := &Kernel{target: b.target, columns: b.columns, writesBytes: b.writesBytes, loads: b.loads, stores: b.stores}
	spare := &temporaries{first: b.slots, end: b.slots}
	var err error
	if b.target.ISA == Go {
		spare.staged = b.loads
		k.steps = stepsOf(p, b.target, spare)
	} else {
		k.code, err = assemble(p, b.target, spare)
	}
	k.slots = spare.end
	return k, err
}

// addGates adds the logic, and returns the value of each root.
//
// A node may be held inverted. AVX2 and the interpreter have only the functions
// that give 0 for all zeros, but every function or its complement is among those.
func (b *Builder) addGates() []value {
	held, inverted := make([]value, b.Len()), make([]bool, b.Len())
	held[0] = b.read(zeroSlot)
	ones := b.read(onesSlot)
	for v, lit := range b.sources {
		held[lit.Node()] = v
	}
	isRoot, wantedInverted := make([]bool, b.Len()), make([]bool, b.Len())
	for _, root := range b.roots {
		isRoot[root.Node()], wantedInverted[root.Node()] = true, root.Inverted()
	}
	arity := 3
	if b.target.ISA == AVX2 {
		arity = 2
	}
	cells := b.Cover(b.roots, arity)
	b.program = slices.Grow(b.program, len(cells)+2*len(b.roots))

	complement := map[gates.Node]value{0: ones}
	for _, cell := range cells {
		tables, in := gates.Inputs, [3]value{}
		for i, node := range cell.In[:cell.Arity] {
			if in[i] = held[node]; inverted[node] {
				tables[i] = ^tables[i]
			}
		}
		n, table := cell.Node, cell.Table.Of(tables[0], tables[1], tables[2])
		if inverted[n] = table&1 != 0; b.target.ISA == AVX512 && isRoot[n] {
			inverted[n] = wantedInverted[n]
		}
		if inverted[n] {
			table = ^table
		}
		held[n] = b.logic(table, in[:cell.Arity]...)
		if isRoot[n] && inverted[n] != wantedInverted[n] {
			// Made here, it can be written at once.
			complement[n] = b.logic(xor, held[n], ones)
		}
	}

	values := make([]value, len(b.roots))
	for i, root := range b.roots {
		n := root.Node()
		if values[i] = held[n]; root.Inverted() != inverted[n] {
			if _, ok := complement[n]; !ok {
				complement[n] = b.logic(xor, held[n], ones)
			}
			values[i] = complement[n]
		}
	}
	return values
}

func (b *Builder) addWrites(values []value) {
	written := map[Slot]bool{}
	for _, slot := range b.writes {
		written[slot] = true
	}
	for i, v := range values {
		// Slots may exchange their values, so one that is moved and overwritten is copied first.
		if o := b.program[v]; o.kind == read && written[o.slot] {
			values[i] = b.logic(gates.A, v)
		}
	}
	for i, slot := range b.writes {
		b.add(op{kind: write, slot: slot, arity: 1, in: [3]value{values[i]}})
	}
}
