// Package testbench writes a self-checking Verilog testbench for an exported unit.
package testbench

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/template"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/verify"
)

const (
	cycleBits     = 32
	maxMismatches = 20
)

//go:embed testbench.v.tmpl
var source string

// Vector is a case, with the reference's outcome and the engine's cycles.
type Vector struct {
	format.Case
	sim.Result
}

// Vectors generates corner-biased cases that take the unit's operations in turn.
func Vectors(ctx context.Context, unit *control.Unit, count int, seed uint64) (_ []Vector, err error) {
	ops := unit.Spec.Ops()
	cases, results := make([]format.Case, count), make([]sim.Result, count)
	for i := range cases {
		if cases[i], err = verify.Generate(unit.Spec, ops[i%len(ops)], seed, uint64(i/len(ops))); err != nil {
			return nil, err
		}
	}
	batch, err := sim.NewBatch(unit, engine.Auto)
	if err != nil {
		return nil, err
	}
	if err := batch.Run(ctx, cases, results); err != nil {
		return nil, err
	}
	vectors := make([]Vector, count)
	for i, c := range cases {
		want, err := verify.Expect(unit.Spec, c)
		if err != nil {
			return nil, err
		}
		vectors[i] = Vector{c, sim.Result{Outcome: want, Cycles: results[i].Cycles}}
	}
	return vectors, ctx.Err()
}

// column is one value of each vector, and the ports that carry it.
type column struct {
	Name, Ports string
	width       int
	of          func(Vector) format.Word
}

// Top returns the number of the top bit.
func (c column) Top() int { return c.width - 1 }

// bench is what the template reads.
type bench struct {
	Unit, Top, Connections, Result, Arguments string
	Clocked, Traps                            bool
	CycleLimit, MaxMismatches, RowTop, Last   int
	Inputs, Outputs, Stimuli, Responses       []column
	Rows                                      []string
}

// Write writes the module TOP_tb, with its vectors in it. The name of the top must be one that export accepts.
func Write(w io.Writer, unit *control.Unit, top string, vectors []Vector) error {
	n := unit.Netlist
	b := bench{
		Unit: unit.Spec.String(), Top: top, Clocked: !unit.Spec.Combinational(), Traps: unit.Spec.Traps(),
		CycleLimit: unit.Spec.CycleLimit(), MaxMismatches: maxMismatches, Last: len(vectors) - 1,
		Inputs: declarations(n.Inputs), Outputs: declarations(n.Outputs),
		Stimuli: present(n,
			column{Name: "op", of: func(v Vector) format.Word { return format.Word{uint64(v.Op)} }},
			column{Name: "rm", of: func(v Vector) format.Word { return format.Word{uint64(v.Mode)} }},
			column{Name: "trap_enable", of: func(v Vector) format.Word { return format.Word{uint64(v.Traps)} }},
			column{Name: "a", of: func(v Vector) format.Word { return v.Operands[0] }},
			column{Name: "b", of: func(v Vector) format.Word { return v.Operands[1] }},
			column{Name: "c", of: func(v Vector) format.Word { return v.Operands[2] }}),
		Responses: present(n,
			column{Name: "result", of: func(v Vector) format.Word { return v.Outcome.Result }},
			column{Name: "flags", of: func(v Vector) format.Word { return format.Word{uint64(v.Flags)} }},
			column{Name: "no_result", of: func(v Vector) format.Word { return format.Word{}.WithBit(0, v.NoResult) }}),
	}
	b.Result = b.Responses[0].Ports
	b.connect()
	b.pack(vectors)
	return template.Must(template.New("testbench").Parse(source)).Execute(w, b)
}

func declarations(ports []netlist.Port) (columns []column) {
	for _, port := range ports {
		columns = append(columns, column{Name: port.Name, width: len(port.Nets)})
	}
	return columns
}

// present keeps the columns that the unit has ports for. Bits beyond the unit's format have a port of their own.
func present(n *netlist.Netlist, all ...column) (columns []column) {
	for _, c := range all {
		c.Ports, c.width = c.Name, len(n.Port(c.Name))
		if high := n.Port(c.Name + "_high"); high != nil {
			c.Ports, c.width = fmt.Sprintf("{%s_high, %[1]s}", c.Name), c.width+len(high)
		}
		if c.width > 0 {
			columns = append(columns, c)
		}
	}
	return columns
}

func (b *bench) connect() {
	var connections []string
	if b.Clocked {
		connections = append(connections, ".clk(clk)")
	}
	for _, port := range slices.Concat(b.Inputs, b.Outputs) {
		connections = append(connections, fmt.Sprintf(".%s(%[1]s)", port.Name))
	}
	b.Connections = "\n    " + strings.Join(connections, ",\n    ") + "\n  "
}

// pack makes each vector a row of a memory. A call for each would be as plain,
// but Verilator copies a task into every call.
func (b *bench) pack(vectors []Vector) {
	columns := slices.Concat(b.Stimuli, b.Responses)
	low := cycleBits
	arguments := []string{fmt.Sprintf("vectors[i][%d:0]", cycleBits-1)}
	for _, c := range slices.Backward(columns) {
		arguments = slices.Insert(arguments, 0, fmt.Sprintf("vectors[i][%d:%d]", low+c.Top(), low))
		low += c.width
	}
	b.Arguments, b.RowTop = strings.Join(arguments, ", "), low-1
	for _, v := range vectors {
		var row strings.Builder
		for _, c := range columns {
			fmt.Fprintf(&row, "%d'h%s, ", c.width, strings.TrimPrefix(c.of(v).Hex(c.width), "0x"))
		}
		b.Rows = append(b.Rows, fmt.Sprintf("{%s%d'd%d}; // %v %v", row.String(), cycleBits, v.Cycles, v.Op, v.Mode))
	}
}
