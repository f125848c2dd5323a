package main

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

// caseProgress shows a bar with the time left, if a terminal is there to see it and the run is long.
type caseProgress struct {
	mutex      sync.Mutex
	w          io.Writer
	isTerminal bool
	// The rate is measured from the first report on, since a resumed run begins with cases done.
	start       time.Time
	doneAtStart uint64
	bar         *progressbar.ProgressBar
}

func newCaseProgress(w io.Writer) *caseProgress {
	return &caseProgress{w: w, isTerminal: isTerminal(w)}
}

func (p *caseProgress) show(done, total uint64) {
	const quiet = 300 * time.Millisecond
	if p.start.IsZero() {
		p.start, p.doneAtStart = time.Now(), done
	}
	if !p.isTerminal || time.Since(p.start) < quiet {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar == nil {
		limit := int64(total)
		if total == 0 {
			limit = -1
		}
		p.bar = progressbar.NewOptions64(limit, progressbar.OptionSetWriter(p.w), progressbar.OptionThrottle(quiet),
			progressbar.OptionSetWidth(20), progressbar.OptionShowCount(), progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionClearOnFinish(), progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd())
	}
	_ = p.bar.Set64(int64(done)) // a bar that cannot be drawn is no reason to stop
	if total > 0 && done > p.doneAtStart {
		p.bar.Describe(timeLeft(time.Since(p.start), done-p.doneAtStart, total-done).String() + " left")
	}
}

func timeLeft(elapsed time.Duration, done, left uint64) time.Duration {
	const century = 100 * 365 * 24 * time.Hour // a Duration holds little more
	return time.Duration(min(float64(elapsed)*float64(left)/float64(done), float64(century))).Round(time.Second)
}

func (p *caseProgress) clear() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

func (p *caseProgress) note(text string) {
	p.clear()
	fmt.Fprintln(p.w, "note:", text)
}
