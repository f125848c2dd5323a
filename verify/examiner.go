package verify

import (
	"context"
	"slices"
	"sync"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/verify/internal/judge"
	"github.com/fpusim/fpusim/verify/internal/shrink"
	"github.com/fpusim/fpusim/verify/internal/soak"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// examiner weighs what a device answers. The threads of a campaign share one.
type examiner struct {
	device   *device.Device
	model    *Reference
	rules    judge.Rules
	shared   *sim.Batch // only to fork
	circuits *soak.Circuits

	// sample is a few cases of all the plan's operations and modes.
	sample func() []vectors.Vector
	// choices are those that may explain mismatches. The catalogue's units have none.
	choices func() []judge.Choice
}

// sampleSize is a prime, so that going round the sample falls in with no other cycle.
const sampleSize = 2039

func newExaminer(ctx context.Context, model *Reference, plan Plan, backend engine.Backend) *examiner {
	d := model.device
	e := &examiner{
		device: d, model: model, shared: sim.NewDeviceBatch(d, backend),
		rules: judge.Rules{Allowed: d.Allowed, MissingFlags: d.MissingFlags, Lenient: d.Origin != nil && !plan.Strict, Expect: model.outcome},
	}
	narrowed, ops := model.narrowed(plan)
	e.circuits = soak.New(d, narrowed.modes, e.rules.Lenient, backend)
	e.sample = sync.OnceValue(func() (sample []vectors.Vector) {
		for i := range sampleSize {
			sample = append(sample, e.vectorOf(narrowed.generator(ops[i%len(ops)], 0)(uint64(i))))
		}
		return sample
	})
	e.choices = sync.OnceValue(func() []judge.Choice {
		if d.Origin == nil {
			return nil
		}
		// Only an interrupt fails here, and a report is to say the same however often it was resumed.
		trials, _ := e.newBench().trialsOf(context.WithoutCancel(ctx), e.sample())
		return e.rules.Choices(d, model.otherRules(), trials)
	})
	return e
}

func (e *examiner) newBench() *bench { return &bench{examiner: e, batch: e.shared.Fork()} }

// isPlainlyRight is the quick test that most outcomes pass.
func (e *examiner) isPlainlyRight(v *vectors.Vector, got *format.Outcome) bool {
	same := *got
	same.Flags ^= (same.Flags ^ v.Want.Flags) & e.rules.MissingFlags
	return v.Accepts(same)
}

// trial takes nil for the outcome of a case that hung.
func (e *examiner) trial(v *vectors.Vector, got *format.Outcome) judge.Trial {
	t := judge.Trial{Signature: e.model.ops[v.Case.Op].Signature, Vector: v, Hung: got == nil}
	if got != nil {
		t.Got = *got
		t.Got.Result = e.device.Trim(got.Result, t.Result)
	}
	return t
}

// passes reports whether an outcome is right, or allowed.
func (e *examiner) passes(v *vectors.Vector, got format.Outcome) bool {
	return e.rules.Passes(e.trial(v, &got))
}

// witness is a wrong outcome, with all that it takes to run it again.
type witness struct {
	judge.Trial
	file    string // empty for a generated case
	setting shrink.Failure
	// findSetting, if set, gives the setting of the few witnesses that are kept.
	findSetting func() shrink.Failure
}

// weigh counts an outcome that is not plainly right.
func (e *examiner) weigh(r *Report, w *witness) {
	if e.rules.IsRight(w.Trial) {
		return
	}
	r.MaxUlps = max(r.MaxUlps, w.Ulps())
	if line := e.rules.Departure(w.Trial); line != "" {
		r.Allowed = counting(r.Allowed, line, 1)
		return
	}
	if r.Mismatches++; len(r.Examples) < maxExamples {
		r.Examples = append(r.Examples, Mismatch{witness: w.kept()})
	}
	kind := r.kind(string(e.rules.KindOf(w.Trial)))
	choices := e.choices()
	if kind.Cases++; kind.Cases == 1 {
		kind.Example.witness = w.kept()
		for _, choice := range choices {
			kind.Choices = append(kind.Choices, Choice{choice.Name, choice.Lines})
		}
	}
	kind.Choices = slices.DeleteFunc(kind.Choices, func(left Choice) bool {
		i := slices.IndexFunc(choices, func(choice judge.Choice) bool { return choice.Name == left.Name })
		return !e.rules.Explains(&choices[i], w.Trial)
	})
}

// kept returns a copy that outlives the bench's buffers.
func (w *witness) kept() *witness {
	kept := *w
	if w.findSetting != nil {
		kept.setting, kept.findSetting = w.findSetting(), nil
	}
	if kept.Vector = new(*w.Vector); kept.setting.Cases == nil {
		kept.setting.Cases = []format.Case{w.Case}
	}
	return &kept
}
