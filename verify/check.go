// Package verify checks a device's gates against an exact reference, on generated
// cases, on every case, or on files of test vectors.
package verify

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"time"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// Options say how a plan is run. None changes its cases. The zero value is a good one.
type Options struct {
	Threads int // all cores if 0
	Backend engine.Backend

	// Coverage and Faults ask for those parts of the [Report].
	Coverage, Faults bool

	// Progress is told how many cases are done. The total is 0 where it is not known.
	Progress func(done, total uint64)
	// Note is told of what a user should know, but is no error. Any goroutine may call it.
	Note func(text string)

	// Save is given a checkpoint at the start, every second, and at any kind of end.
	Save func(Checkpoint) error
	// Resume is a checkpoint to go on from.
	Resume *Checkpoint
}

func (o Options) note(text string) {
	if o.Note != nil {
		o.Note(text)
	}
}

// CheckDevice runs a plan's cases on a device's gates. A mismatch is no error, but a plan that checks no case is.
// If the context ends, the error comes with the report of the cases so far.
func CheckDevice(ctx context.Context, d *device.Device, plan Plan, options Options) (Report, error) {
	report, err := checkDevice(ctx, d, plan, options, len(plan.Files) > 1)
	if err != nil {
		return report, err
	}
	return report, report.vacuous()
}

func checkDevice(ctx context.Context, d *device.Device, plan Plan, options Options, severalFiles bool) (Report, error) {
	plan = plan.tidied()
	plan.Strict = plan.Strict && (len(plan.Files) > 0 || d.Origin != nil) // else it changes nothing
	if plan.Exhaustive && len(d.Ports.Random.Nets) == 0 {
		plan.Seed = 0 // likewise
	}
	model, err := NewReference(d)
	if err != nil {
		return Report{}, err
	}
	e := newExaminer(ctx, model, plan, options.Backend)
	cases, err := suiteOf(e, plan, options, severalFiles)
	if err != nil {
		return Report{}, err
	}
	c := campaign{Options: options, examiner: e, suite: cases, state: Checkpoint{Shard: plan.Shard}}
	if c.Threads <= 0 {
		c.Threads = runtime.GOMAXPROCS(0)
	}
	if fallback := c.Backend.Choose().Note; fallback != "" {
		c.note(fallback)
	}
	if err := c.restore(plan); err != nil {
		return Report{}, err
	}
	if err := c.attachMeters(); err != nil {
		return Report{}, err
	}
	if err := c.run(ctx, plan.SoakFor); err != nil && ctx.Err() != nil {
		return c.state.Report, err
	} else if err != nil {
		return Report{}, err
	}
	report := c.state.Report
	if err := c.fill(ctx, d.Netlist, &report); err != nil {
		return Report{}, err
	}
	return report, nil
}

func (r *Report) vacuous() error {
	if r.Cases > 0 {
		return nil
	}
	text := "no case was checked"
	for _, skip := range r.Skips {
		text += fmt.Sprintf("\n  %d skipped: %s", skip.Cases, skip.Reason)
	}
	return errors.New(text)
}

// suite is the cases of one shard of a plan, in a fixed order.
type suite interface {
	// blocks passes over the first cases, which are done already.
	blocks(done uint64) iter.Seq2[block, error]
	// size is 0 where it is not known beforehand.
	size() uint64
	// fingerprint differs between plans whose cases differ, and is the same in all shards.
	fingerprint() (string, error)
}

// block is enough cases to be worth handing to another thread.
type block interface {
	check(ctx context.Context, b *bench) (Report, error)
	// vectors yields the cases that are not skipped, a few thousand at a time.
	vectors() iter.Seq[[]vectors.Vector]
}

func suiteOf(e *examiner, plan Plan, options Options, severalFiles bool) (suite, error) {
	model := e.model
	if err := plan.validate(); err != nil {
		return nil, err
	}
	for _, op := range plan.Ops {
		if _, err := model.device.Operation(op); err != nil {
			return nil, err
		}
	}
	for _, mode := range plan.Modes {
		if _, err := model.device.Mode(mode); err != nil {
			return nil, err
		}
	}
	if len(plan.Files) > 0 {
		return newFiles(model, plan, options.note, severalFiles)
	}
	if plan.soaks() {
		return newSoaking(e, plan)
	}
	return newSpace(e, plan, options.note)
}

type campaign struct {
	Options
	meters
	*examiner
	// speller runs the examples again.
	speller  *bench
	suite    suite
	state    Checkpoint
	hints    hints
	saved    time.Time
	deadline *deadline
}

// run counts blocks strictly in order, so that the report does not depend on
// the threads, and one number tells a later run where to go on.
func (c *campaign) run(ctx context.Context, limit time.Duration) (err error) {
	if c.state.Finished {
		return nil
	}
	c.speller, c.deadline = c.newBench(), newDeadline(ctx, limit, c.state.Seconds)
	defer c.deadline.release()
	if err := c.save(); err != nil {
		return err
	}
	defer func() {
		c.state.Report.note(c.hints.conclude()...)
		c.state.Finished = err == nil
		if s, soaks := c.suite.(*soaking); soaks && c.state.Finished {
			s.conclude(&c.state.Report)
		}
		if failure := c.save(); failure != nil {
			err = failure
		}
	}()
	for done, err := range checkInParallel(c.deadline.working, c.suite.blocks(c.state.done()), c.Threads, c.newBench) {
		if c.deadline.caused(err) {
			break
		}
		if err == nil {
			err = c.count(ctx, done)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *campaign) count(ctx context.Context, done *job) error {
	if err := c.measure(ctx, done); err != nil {
		return err
	}
	if err := c.speller.spell(ctx, &done.report, &c.state.Report); err != nil {
		return err
	}
	if p, isPage := done.block.(*page); isPage {
		c.state.Report.note(c.hints.observe(p, done.report.Mismatches > 0)...)
	}
	c.state.Report.add(done.report)
	c.deadline.observe(done.block)
	if c.Progress != nil {
		c.Progress(c.state.done(), c.suite.size())
	}
	if time.Since(c.saved) < time.Second {
		return nil
	}
	return c.save()
}

func (c *campaign) save() error {
	if c.saved = time.Now(); c.Save == nil {
		return nil
	}
	c.state.Seconds = c.deadline.spent().Round(time.Millisecond).Seconds()
	return c.Save(c.state.clone())
}
