// Package testbench writes a self-checking Verilog testbench for a device.
package testbench

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
)

// Options say what a testbench runs.
type Options struct {
	// Top is the name under which a unit of the catalogue was exported. A device with an Origin has its own.
	Top string
	// Cases is how many to generate from Seed. They take the operations in turn.
	Cases int
	Seed  uint64
}

const (
	cycleBits     = 32
	maxMismatches = 20
)

//go:embed testbench.v.tmpl
var source string

// Write writes the module TOP_tb, with its cases in it.
//
// For a unit of the catalogue it tests the exported netlist: every bit, and the cycle counts.
// For a device with an Origin it tests the module in the user's source, which may
// give any NaN for a NaN, depart as the device allows, and take its time up to the limit.
func Write(ctx context.Context, w io.Writer, d *device.Device, options Options) error {
	if options.Cases < 1 {
		return fmt.Errorf("a testbench of %d cases would check nothing", options.Cases)
	}
	vectors, passedOver, err := generate(ctx, d, options)
	if err != nil {
		return err
	}
	b := bench{Device: d, Protocol: d.Protocol, PassedOver: passedOver, MaxMismatches: maxMismatches, Last: len(vectors) - 1}
	if b.instance, err = instantiate(d, options.Top); err != nil {
		return err
	}
	b.layOut()
	b.pack(vectors)
	return template.Must(template.New("testbench").Parse(source)).Execute(w, b)
}

// bench is what the template reads.
type bench struct {
	*device.Device
	device.Protocol
	instance
	PassedOver, MaxMismatches, RowTop, Last int
	Stimuli, Responses                      []column
	Tolerances                              []tolerance
	Arguments                               string
	Rows                                    []string
}

// Title is the device's name, fit for a comment.
func (b bench) Title() string { return strings.Trim(strconv.QuoteToGraphic(b.Name), `"`) }

// Handshake reports whether the device says when its result is there.
func (b bench) Handshake() bool { return b.Kind == device.Handshake }

// Clocked reports whether an operation takes an edge.
func (b bench) Clocked() bool { return b.Kind != device.Combinational }

// Resets is the number of edges before the first case. A unit of the catalogue needs none, but its reset is tried.
func (b bench) Resets() int { return max(b.ResetCycles, len(b.Ports.Reset.Nets)) }

// FlagMask has the flags that are compared. A result that is rounded another way may raise others.
func (b bench) FlagMask() string {
	without := func(open format.Flags) string {
		width := len(b.Ports.Flags.Nets)
		return fmt.Sprintf("%d'b%0*b", width, width, (1<<width-1)&^uint(b.MissingFlags|b.Allowed.Flags|open))
	}
	if b.Allowed.Ulps == 0 {
		return without(0)
	}
	return fmt.Sprintf("(result === want_result ? %s : %s)", without(0), without(format.Overflow|format.Underflow|format.Inexact))
}

// column is one value of each vector, named after the signal that carries it.
type column struct {
	signal
	of func(*vector) format.Word
}

func (b *bench) layOut() {
	add := func(columns *[]column, name string, of func(*vector) format.Word) {
		if s := b.Signal(name); s != nil {
			*columns = append(*columns, column{*s, of})
		}
	}
	add(&b.Stimuli, "op", func(v *vector) format.Word { return format.Word{v.operation.Code} })
	add(&b.Stimuli, "rm", func(v *vector) format.Word { return format.Word{v.mode.Code} })
	add(&b.Stimuli, "trap_enable", func(v *vector) format.Word { return format.Word{uint64(v.Traps)} })
	add(&b.Stimuli, "random", func(v *vector) format.Word { return format.Word{uint64(v.Random)} })
	for i := range b.Ports.Operands {
		add(&b.Stimuli, b.OperandName(i), func(v *vector) format.Word { return v.Operand(i) })
	}
	add(&b.Responses, "result", func(v *vector) format.Word { return v.want.Result })
	add(&b.Responses, "flags", func(v *vector) format.Word { return format.Word{uint64(v.want.Flags)} })
	add(&b.Responses, "no_result", func(v *vector) format.Word { return format.Word{}.WithBit(0, v.want.NoResult) })
}

// pack makes each vector a row of a memory. A call for each would be as plain,
// but Verilator copies a task into every call.
func (b *bench) pack(vectors []vector) {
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
			row.WriteString(literal(c.of(&v), c.width) + ", ")
		}
		last := v.cycles
		if b.Origin != nil {
			t := toleranceOf(b.Device, &v)
			if last = slices.Index(b.Tolerances, t); last < 0 {
				last, b.Tolerances = len(b.Tolerances), append(b.Tolerances, t)
			}
		}
		b.Rows = append(b.Rows, fmt.Sprintf("{%s%d'd%d}; // %v %v", row.String(), cycleBits, last, v.Op, v.Mode))
	}
}

// literal writes the low bits of a word.
func literal(word format.Word, width int) string {
	return fmt.Sprintf("%d'h%s", width, strings.TrimPrefix(word.Low(width).Hex(width), "0x"))
}
