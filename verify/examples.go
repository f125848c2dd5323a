package verify

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify/internal/judge"
	"github.com/fpusim/fpusim/verify/internal/shrink"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// spell turns into text those witnesses of a block that the report so far has room for, shrinking them first.
func (b *bench) spell(ctx context.Context, block, soFar *Report) (err error) {
	block.Examples = block.Examples[:min(len(block.Examples), maxExamples-len(soFar.Examples))]
	for i, example := range block.Examples {
		if block.Examples[i], err = b.exampleOf(ctx, example.witness, false); err != nil {
			return err
		}
	}
	for i := range block.Kinds {
		kind := &block.Kinds[i]
		if slices.ContainsFunc(soFar.Kinds, func(known Kind) bool { return known.Kind == kind.Kind }) {
			continue
		}
		if kind.Example, err = b.exampleOf(ctx, kind.Example.witness, true); err != nil {
			return err
		}
		if kind.Example.Needs != nil {
			kind.Choices = nil // no choice of arithmetic makes an answer depend on its history
		}
		kind.Example.Replay += " --vcd " + kind.Kind + ".vcd"
	}
	return nil
}

// exampleOf leaves out of a witness's sequence what it does not need, and may simplify the operands.
func (b *bench) exampleOf(ctx context.Context, w *witness, simplify bool) (Mismatch, error) {
	// Where the reference too differs from a file's line, no other case can stand for that.
	simplify = simplify && w.Accepts(b.model.outcome(w.Case)) && (w.file == "" || b.device.Origin != nil)
	kind := b.rules.KindOf(w.Trial)
	retry := func(candidates []shrink.Failure) (trials []judge.Trial, failed []bool, err error) {
		sequences := make([]sim.Sequence, len(candidates))
		for i, candidate := range candidates {
			sequences[i] = candidate.Sequence
		}
		results, err := b.batch.RunSequences(ctx, sequences)
		for i, own := range results {
			v, at := w.Vector, candidates[i].At
			if c := candidates[i].Case(); c != w.Case {
				v = &vectors.Vector{Format: b.device.Format, Case: c, Want: b.model.outcome(c), Unsure: w.Unsure}
			}
			t := b.trial(v, nil)
			if at < len(own) {
				t = b.trial(v, &own[at].Outcome)
			}
			trials, failed = append(trials, t), append(failed, at <= len(own) && !b.rules.Passes(t) && b.rules.KindOf(t) == kind)
		}
		return trials, failed, err
	}

	shrinker := shrink.Context
	if simplify {
		shrinker = shrink.All
	} else if len(w.setting.Cases) == 1 && w.setting.PowerUp|w.setting.Stalls == 0 {
		return b.mismatchOf(w), nil
	}
	least, err := shrinker(b.device, w.setting, func(candidates []shrink.Failure) ([]bool, error) {
		_, failed, err := retry(candidates)
		return failed, err
	})
	if err != nil {
		return Mismatch{}, err
	}
	trials, failed, err := retry([]shrink.Failure{least})
	if err != nil {
		return Mismatch{}, err
	}
	if failed[0] {
		w = &witness{Trial: trials[0], file: w.file, setting: least}
	}
	return b.mismatchOf(w), nil
}

func (e *examiner) mismatchOf(w *witness) Mismatch {
	c, s := w.Case, w.setting
	m := Mismatch{
		Op: c.Op.String(), Round: c.Mode.String(), Operands: w.Hex(c),
		Expected: e.expectedOf(w.Trial), Got: answerOf(e.device, w.Result, w.Got), Replay: replayOf(e.device, c),
	}
	if c.Mode == format.Stochastic {
		m.Random = fmt.Sprintf("%#x", c.Random)
	}
	for i, f := range w.Operands {
		m.Values = append(m.Values, f.Text(c.Operand(i)))
	}
	if c.Op == format.Dot {
		m.Terms = termsOf(e.device, c, m.Values)
	}
	if w.Hung {
		m.Got = Answer{Value: "no result: it never finishes", Flags: []string{}, NoFlags: true}
	}
	if w.Line > 0 {
		m.Source = fmt.Sprintf("%s:%d", w.file, w.Line)
	}

	need := func(holds bool, what, flags string) {
		if holds {
			m.Needs, m.Replay = append(m.Needs, what), m.Replay+flags
		}
	}
	neighbours := func(flag string, cases []format.Case) (flags string) {
		for _, c := range cases {
			flags += fmt.Sprintf(" %s '%s %v%s'", flag, operationOf(e.device, c), c.Mode, randomOf(e.device, c, " random="))
		}
		return flags
	}
	need(s.At > 0, operations(s.At)+" before it", neighbours("--preceded-by", s.Cases[:s.At]))
	need(s.At+1 < len(s.Cases), operations(len(s.Cases)-s.At-1)+" behind it", neighbours("--followed-by", s.Cases[s.At+1:]))
	need(s.Stalls != 0, "a host that stalls", fmt.Sprint(" --stalls ", s.Stalls))
	need(s.PowerUp != 0, "ones at power-up in registers that nothing resets", fmt.Sprint(" --power-up ", s.PowerUp))
	return m
}

func termsOf(d *device.Device, c format.Case, values []string) string {
	var named []string
	for i, value := range values {
		if c.Operand(i) != (format.Word{}) || i >= 2*d.Dot.Terms {
			named = append(named, d.OperandName(i)+" = "+value)
		}
	}
	if len(named) < len(values) {
		named = append(named, "the rest 0")
	}
	return strings.Join(named, ", ")
}

func operations(n int) string {
	if n == 1 {
		return "the operation"
	}
	return fmt.Sprintf("the %d operations", n)
}

func answerOf(d *device.Device, f format.Format, outcome format.Outcome) Answer {
	answer := Answer{Value: "no result", Flags: (outcome.Flags &^ d.MissingFlags).Names(), NoFlags: d.MissingFlags&allFlags == allFlags}
	if !outcome.NoResult {
		answer.Result, answer.Value, answer.Exactly = outcome.Result.Hex(f.Width()), f.Text(outcome.Result), format.ExactNote(f, outcome.Result)
	}
	return answer
}

func (e *examiner) expectedOf(t judge.Trial) Answer {
	answer := answerOf(e.device, t.Result, t.Want)
	answer.AnyFlags = !t.HasFlags()
	switch {
	case t.Want.NoResult:
	case t.Match == vectors.AnyResult:
		answer.Result, answer.Value, answer.Exactly = "", "any result", ""
	case t.Match == vectors.SameClass:
		answer.Value += " or any other of its kind"
	case t.Match == vectors.AnyOfMask:
		answer.Value = "any one class of these"
	}
	return answer
}

func operationOf(d *device.Device, c format.Case) string {
	operation, _ := d.Operation(c.Op)
	return c.Op.String() + " " + strings.Join(operation.Hex(c), " ")
}

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

func replayOf(d *device.Device, c format.Case) string {
	unit := d.Name
	if !plainWord.MatchString(unit) {
		unit = "'" + strings.ReplaceAll(unit, "'", `'\''`) + "'"
	}
	line := fmt.Sprintf("fpusim eval %s --unit %s --round %v", operationOf(d, c), unit, c.Mode)
	if c.Traps != 0 && d.Traps() {
		line += " --trap " + c.Traps.String()
	}
	return line + randomOf(d, c, " --random ")
}

// randomOf gives the bits of a random port in every mode, for a replay would draw others, and a faulty design may read them.
func randomOf(d *device.Device, c format.Case, prefix string) string {
	if len(d.Ports.Random.Nets) == 0 {
		return ""
	}
	return fmt.Sprintf("%s%#x", prefix, c.Random)
}
