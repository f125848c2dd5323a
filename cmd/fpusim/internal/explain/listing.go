package explain

import (
	"cmp"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/sim"
)

// mostHeldLines bounds the printed lines that wait for their place among the instructions.
const mostHeldLines = 1000

// Choice says which instructions of a program are told: the first Most of those that start in the window, on these lines.
type Choice struct {
	Layout
	// Zero Lines stands for all the rest, and zero Most for any number.
	FirstLine, Lines, Most int
}

func (c Choice) has(line, cycle int) bool {
	return c.shows(cycle) && line >= c.FirstLine && (c.Lines == 0 || line-c.FirstLine < c.Lines)
}

// Listing is an observer that follows a program, and passes on its instructions and its printed
// lines in the program's order. It holds an instruction only until that and those before it have ended.
type Listing struct {
	*Narrator
	choice Choice
	tell   func(*Instruction) error
	print  func(line string) error

	// Told counts the instructions that were chosen, and IsCut says that there were more than the most.
	Told  int
	IsCut bool

	next     Instruction // on offer
	expected int         // the first cycle that no instruction has accounted for
	started  []*Instruction
	held     []string
	printed  int64
}

// NewListing returns a listing that needs [Listing.Issue] and [Listing.Print] called by the run, and [Listing.Close] after it.
func NewListing(d *device.Device, choice Choice, tell func(*Instruction) error, printLine func(string) error) *Listing {
	l := &Listing{choice: choice, tell: tell, print: printLine}
	l.Narrator = NewNarrator(d, func(o *Operation) { l.next.operation = o })
	return l
}

// isOver reports whether there is nothing more to tell, so that the rest of a long run goes at full speed.
func (l *Listing) isOver() bool { return len(l.started) == 0 && (l.IsCut || l.choice.isPast(l.cycle)) }

// Cycle implements [sim.Observer].
func (l *Listing) Cycle(probe sim.Probe) error {
	if err := l.passOn(false); err != nil {
		return err
	}
	if l.isOver() {
		l.tell = nil
		return l.printUpTo(l.printed + int64(len(l.held)))
	}
	return l.Narrator.Cycle(probe)
}

// Issue takes the instruction that was on offer in the last cycle.
func (l *Listing) Issue(issue sim.Issue) {
	if l.tell == nil {
		return
	}
	now := l.cycle - 1
	// The host has an instruction to offer in every cycle, unless it waits for an answer.
	if now > l.expected {
		l.next.wait(forReply, l.expected, now-l.expected)
	}
	if l.expected = now + 1; issue.Stall != "" {
		l.next.wait(issue.Stall, now, 1)
		return
	}
	i := new(l.next)
	i.Issue, i.cycle, l.next = issue, now, Instruction{}
	for _, earlier := range l.started {
		if earlier.isRunning() && !slices.Contains(i.beside, earlier.Line) {
			i.beside = append(i.beside, earlier.Line)
		}
	}
	if l.choice.has(issue.Line, now) {
		if l.IsCut = l.choice.Most > 0 && l.Told == l.choice.Most; !l.IsCut {
			i.isChosen = true
			l.Told++
		}
	}
	if i.isChosen || !l.IsCut && !l.choice.isPast(now) {
		l.started = append(l.started, i)
	}
}

// Print takes a line that the program prints.
func (l *Listing) Print(line string) error {
	if l.held = append(l.held, line); l.tell == nil || len(l.held) > mostHeldLines {
		return l.printUpTo(l.printed + 1)
	}
	return nil
}

// Close passes on what is left, finished or not.
func (l *Listing) Close() error {
	return cmp.Or(l.passOn(true), l.printUpTo(l.printed+int64(len(l.held))))
}

func (l *Listing) passOn(evenIfRunning bool) error {
	for len(l.started) > 0 && (evenIfRunning || !l.started[0].isRunning()) {
		i := l.started[0]
		l.started = l.started[1:]
		if err := l.printUpTo(i.Printed); err != nil {
			return err
		}
		if i.isChosen {
			if err := l.tell(i); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *Listing) printUpTo(count int64) error {
	for ; l.printed < count && len(l.held) > 0; l.printed++ {
		line := l.held[0]
		if l.held = l.held[1:]; l.print != nil {
			if err := l.print(line); err != nil {
				return err
			}
		}
	}
	return nil
}
