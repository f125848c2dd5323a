package main

import (
	"fmt"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
)

// settings reads the mode and the trap enables. The mode is by default the device's first.
func (f *evalFlags) settings(d *device.Device) (c format.Case, err error) {
	if c.Mode = d.Modes[0].Rounding; f.round != "" {
		if c.Mode, err = format.ParseRounding(f.round); err != nil {
			return c, err
		}
	}
	if _, err := d.Mode(c.Mode); err != nil {
		return c, fmt.Errorf("%w%s", err, howToBuild(d, c.Mode))
	}
	if c.Traps, err = format.ParseFlags(f.trap); err != nil || c.Traps == 0 || d.Traps() {
		return c, err
	}
	if d.Origin != nil {
		return c, fmt.Errorf("%s has no trap enables", d)
	}
	spec, err := control.Parse(d.Name)
	if err == nil {
		spec, err = spec.With("traps=on")
	}
	if err != nil {
		return c, fmt.Errorf("--trap needs trap enables: %w", err)
	}
	return c, fmt.Errorf("unit %s has no trap enables; use --unit %s", d, spec)
}

// howToBuild ends a message with the unit that has a mode, if there is one.
func howToBuild(d *device.Device, mode format.Rounding) string {
	spec, err := control.Parse(d.Name)
	if err == nil {
		spec, err = spec.With("rounding=" + mode.String())
	}
	if err != nil || d.Origin != nil {
		return ""
	}
	return "; use --unit " + spec.String()
}

func operandLabel(d *device.Device, i int) string {
	if d.Dot.Terms > 0 {
		return fmt.Sprintf("operand %d, %s", i+1, d.OperandName(i))
	}
	return fmt.Sprint("operand ", i+1)
}

// dotOperands names the operands of a dot product, in order.
func dotOperands(d *device.Device) string {
	var names []string
	for i, k := 0, d.Dot.Terms; i < len(d.Ports.Operands); i++ {
		name := d.OperandName(i)
		if i < 2*k && k > 1 {
			i += k - 1
			name += ".." + d.OperandName(i)
		}
		names = append(names, name)
	}
	return strings.Join(names, " ")
}

// parseOperands completes a case that has its operation and mode.
func parseOperands(d *device.Device, c *format.Case, texts []string) error {
	operation, err := d.Operation(c.Op)
	if err != nil {
		return err
	}
	if want := len(operation.Operands); len(texts) != want {
		if c.Op == format.Dot {
			return fmt.Errorf("dot on %s takes %d operands, %s, but got %d", d, want, dotOperands(d), len(texts))
		}
		hint := ""
		if digits := strings.Join(texts, ""); len(texts) > want && strings.Count(digits, "0")+strings.Count(digits, "1") >= d.Format.Width() {
			hint = "; put the fields of one operand in quotes"
		}
		return fmt.Errorf("%v takes %s, but got %d: %q%s", c.Op, counted(uint64(want), "operand", "operands"), len(texts), texts, hint)
	}
	operands := make([]format.Word, len(texts))
	for i, text := range texts {
		if operands[i], err = operation.Operands[i].Parse(text, c.Mode); err != nil {
			return fmt.Errorf("%s: %w", operandLabel(d, i), err)
		}
	}
	c.SetOperands(operands...)
	return nil
}

// parseNeighbours reads operations such as "add 1 2 rtz", which may end in "random=200". One without a mode takes that of the main case.
func parseNeighbours(port randomPort, flag string, lines []string, main format.Case) (cases []format.Case, err error) {
	for _, line := range lines {
		operation, random, hasRandom := strings.Cut(line, " random=")
		c, words := main, strings.Fields(operation)
		if len(words) < 2 {
			return nil, fmt.Errorf("--%s is %q; give an operation with its operands, such as 'add 1 2'", flag, line)
		}
		if mode, err := format.ParseRounding(words[len(words)-1]); err == nil {
			c.Mode, words = mode, words[:len(words)-1]
		}
		if c.Op, err = format.ParseOp(words[0]); err == nil {
			err = parseOperands(port.device, &c, words[1:])
		}
		if err == nil {
			c.Random, err = port.next("random=", strings.TrimSpace(random), hasRandom)
		}
		if err != nil {
			return nil, fmt.Errorf("--%s %q: %w", flag, line, err)
		}
		cases = append(cases, c)
	}
	return cases, nil
}
