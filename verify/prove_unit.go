package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/judge"
	"github.com/fpusim/fpusim/verify/internal/proof"
)

// ProofPlan says what to prove of a unit. The zero value is all of it.
type ProofPlan struct {
	Ops []format.Op
	// Strict compares the bits of NaNs and of invalid integers of a design that fpusim did not write.
	Strict bool
	Method ProofMethod
	Shard  Shard
	// Fault, unless it is empty, is planted first, as by [PlantFault].
	Fault string
}

// ProveUnit proves a device's operations against the specification, for all operands and modes, or finds a case against them.
// It stops at the context's deadline, and what is open then is undecided. If the context
// is cancelled, the error comes with the verdicts so far. Coverage and Faults are not measured.
func ProveUnit(ctx context.Context, d *device.Device, plan ProofPlan, options Options) (_ UnitProof, err error) {
	if plan.Fault != "" {
		if d, err = PlantFault(d, plan.Fault); err != nil {
			return UnitProof{}, err
		}
	}
	p := &prover{Options: options, state: Checkpoint{Shard: cmp.Or(plan.Shard, Shard{Index: 1, Count: 1})}}
	if err := cmp.Or(p.state.Shard.validate(), p.plan(ctx, d, plan)); err != nil {
		return UnitProof{}, err
	}
	if err := p.restore(d, plan); err != nil {
		return UnitProof{}, err
	}
	if err := p.run(ctx); err != nil {
		return UnitProof{}, err
	}
	verdicts := p.state.Proof.verdicts(d.Name, p.state.Shard)
	if errors.Is(ctx.Err(), context.Canceled) {
		return verdicts, ctx.Err()
	}
	return verdicts, nil
}

// prover runs one shard of the obligations of some trials.
type prover struct {
	Options
	trials []*trial

	mutex sync.Mutex
	state Checkpoint
	saved time.Time
}

func (p *prover) plan(ctx context.Context, d *device.Device, plan ProofPlan) error {
	if !slices.Contains([]ProofMethod{"", ByExhaustion, BySAT}, plan.Method) {
		return fmt.Errorf("there is no method %q; choose %s or %s", plan.Method, ByExhaustion, BySAT)
	}
	model, err := NewReference(d)
	if err != nil {
		return err
	}
	e := newExaminer(ctx, model, Plan{Strict: plan.Strict}, p.Backend)
	e.choices = func() []judge.Choice { return nil } // a proof stops at the first mismatch, and explains none
	design, benches := proof.NewDesign(ctx, d, e.rules.Lenient), &sync.Pool{New: func() any { return e.newBench() }}
	_, ops := model.narrowed(Plan{Ops: plan.Ops}.tidied())
	for _, op := range ops {
		operation, err := d.Operation(op)
		if err != nil {
			return err
		}
		t := &trial{examiner: e, problem: design.Problem(operation), benches: benches, fault: plan.Fault}
		t.problem.Replay = t.replay
		t.problem.Draw = func(index uint64) format.Case { return model.generator(op, 0)(index) }
		if t.attempt = t.choose(plan.Method); design.IsClocked() && len(t.Obligations) > 0 {
			t.Method += ", induction"
			t.Obligations = slices.Insert(t.Obligations, 0, t.problem.Protocol())
		}
		p.trials = append(p.trials, t)
	}
	if len(p.trials) == 0 {
		return fmt.Errorf("%s has no operation to prove", d)
	}
	return nil
}

// task is an obligation of a trial, or its screening.
type task struct{ trial, obligation int }

const screening = -1

// tasks lists what is left of the shard: the screenings, then the quick proofs, then the slow.
func (p *prover) tasks(limited bool) []task {
	var screenings, quick, slow []task
	for i, t := range p.trials {
		record := &p.state.Proof.Ops[i]
		open := p.state.Proof.open(i, p.state.Shard)
		if len(open) > 0 || len(t.Obligations) == 0 {
			screenings = append(screenings, task{i, screening})
		}
		if record.Reason = t.hopeless; t.hopeless != "" && !limited {
			continue
		}
		for _, obligation := range open {
			if record.Reason = ""; t.slow {
				slow = append(slow, task{i, obligation})
			} else {
				quick = append(quick, task{i, obligation})
			}
		}
	}
	return slices.Concat(screenings, quick, slow)
}

func (p *prover) run(ctx context.Context) error {
	_, limited := ctx.Deadline()
	tasks := p.tasks(limited)
	if err := p.save(); err != nil {
		return err
	}
	group, working := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(max(p.Threads, 0), runtime.GOMAXPROCS(0)))
	// A refutation ends the other obligations of its operation.
	contexts, ends := make([]context.Context, len(p.trials)), make([]context.CancelFunc, len(p.trials))
	for i := range p.trials {
		contexts[i], ends[i] = context.WithCancel(working)
		defer ends[i]()
	}
	for _, job := range tasks {
		group.Go(func() error {
			own, t := contexts[job.trial], p.trials[job.trial]
			if own.Err() != nil {
				return nil
			}
			run := t.screen
			if job.obligation != screening {
				run = t.Obligations[job.obligation].Run
			}
			outcome := run(own)
			if outcome.Verdict == proof.Undecided && own.Err() != nil {
				return nil
			}
			if outcome.Verdict == proof.Refuted {
				ends[job.trial]()
			}
			return p.record(job, outcome)
		})
	}
	err := group.Wait()
	for i := range p.trials {
		if record := &p.state.Proof.Ops[i]; ctx.Err() != nil && len(p.state.Proof.open(i, p.state.Shard)) > 0 {
			record.Reason = cmp.Or(record.Reason, stoppedBy(ctx))
		}
	}
	return cmp.Or(err, p.save())
}

func stoppedBy(ctx context.Context) string {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return "the time limit ran out"
	}
	return "it was interrupted"
}

func (p *prover) record(job task, outcome proof.Outcome) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	t, record := p.trials[job.trial], &p.state.Proof.Ops[job.trial]
	switch {
	case outcome.Verdict == proof.Refuted:
		record.Example = t.example.Load()
	case job.obligation == screening:
		record.Reason = cmp.Or(record.Reason, outcome.Reason)
	case outcome.Verdict == proof.Proved:
		at, _ := slices.BinarySearch(record.Closed, job.obligation)
		record.Closed = slices.Insert(record.Closed, at, job.obligation)
	default:
		record.Reason = cmp.Or(record.Reason, fmt.Sprintf("%s (in the case: %s)", outcome.Reason, t.Obligations[job.obligation].Name))
	}
	if p.Progress != nil {
		p.Progress(p.state.Proof.progress(p.state.Shard))
	}
	if time.Since(p.saved) < time.Second {
		return nil
	}
	return p.save()
}

func (p *prover) save() error {
	if p.saved = time.Now(); p.Save == nil {
		return nil
	}
	state := p.state
	done, total := state.Proof.progress(state.Shard)
	state.Proof, state.Finished = state.Proof.clone(), done == total
	return p.Save(state)
}
