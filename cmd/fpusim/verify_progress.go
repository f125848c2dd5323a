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
	start      time.Time
	bar        *progressbar.ProgressBar
}

func newCaseProgress(w io.Writer) *caseProgress {
	return &caseProgress{w: w, isTerminal: isTerminal(w), start: time.Now()}
}

func (p *caseProgress) show(done, total uint64) {
	const quiet = 300 * time.Millisecond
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
			progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set64(int64(done)) // a bar that cannot be drawn is no reason to stop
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
