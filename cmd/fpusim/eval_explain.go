package main

import (
	"fmt"
	"io"

	"github.com/fpusim/fpusim/cmd/fpusim/internal/explain"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/waveforms"
)

// workings is what --explain has seen of an evaluation.
type workings struct {
	how    explanation
	layout explain.Layout
	trace  *waveforms.Trace
	told   *explain.Operation // nil for a design with no words
}

// watch adds the observers that --explain needs.
func (f *evalFlags) watch(e *evaluation) (*workings, error) {
	options, err := f.waves.selection(e.device)
	if err != nil {
		return nil, err
	}
	w := &workings{how: f.explain.on(e.device, f.waves), trace: waveforms.NewTrace(options)}
	f.waves.observers = append(f.waves.observers, w.trace)
	if explain.HasWords(e.device) {
		before := len(f.precededBy)
		f.waves.observers = append(f.waves.observers, explain.NewNarrator(e.device, func(o *explain.Operation) {
			// A combinational unit has no handshake to count operations by: one that stalls shows in several cycles.
			if before--; before < 0 && w.told == nil && (e.device.Protocol.Kind != device.Combinational || o.IsOf(e.c)) {
				w.told = o
			}
		}))
	}
	w.layout, err = w.how.layout(f.waves)
	return w, err
}

func (w *workings) print(out io.Writer) error {
	// The table also says what is wrong with a window that holds no cycle.
	if w.how.isWords() && w.told != nil && w.trace.Len() > 0 {
		return w.told.Write(out, w.layout)
	}
	if err := w.trace.WriteTable(out, w.layout.Width); err != nil {
		return err
	}
	_, err := fmt.Fprintln(out)
	return err
}

// steps returns every cycle of the window, with the words of the one operation that was asked about.
func (w *workings) steps() []waveforms.Step {
	steps := w.trace.Steps()
	if w.told == nil {
		return steps
	}
	for i := range steps {
		step := &steps[i]
		step.Phase, step.Says = "", ""
		if at := step.Cycle - w.told.Steps[0].Cycle; at >= 0 && at < len(w.told.Steps) {
			step.Phase, step.Says = w.told.Steps[at].Phase, w.told.Steps[at].Says
		}
	}
	return steps
}
