package hawkasm

import "cmp"

// patience is how many instructions run with no COGET before the host looks ahead.
const patience = 1000

// guard stops a program that runs away, without waiting for the limit where it can tell sooner.
type guard struct {
	maxCycles int64
	loop      *instruction // the last branch that went back
	sinceGet  int
	states    repetition[machineState]
}

type machineState struct {
	processor
	coprocessorState
}

// repetition finds a state that comes again, by Brent's method: it keeps every 2^n-th.
type repetition[State comparable] struct {
	kept State
	seen int64
}

func (r *repetition[State]) isAgain(state *State) bool {
	if r.seen > 0 && r.kept == *state {
		return true
	}
	if r.seen++; r.seen&(r.seen-1) == 0 {
		r.kept = *state
	}
	return false
}

// checkRunaway is called before each instruction.
func (h *host) checkRunaway() error {
	if h.now >= h.maxCycles {
		return h.tooLong(h.loop)
	}
	if h.sinceGet++; h.sinceGet == patience {
		return h.lookAhead()
	}
	return nil
}

// checkRepetition is called after each COGET, when the coprocessor is at rest.
func (h *host) checkRepetition(i *instruction, got reply) error {
	h.sinceGet = 0
	if h.states.isAgain(&machineState{h.processor, got.State}) {
		return h.errorAt(h.loop, "runaway loop: it never ends, since every register is as it was in an earlier round; line %d last read #%08X",
			i.line, got.Word)
	}
	return nil
}

// lookAhead runs a copy of the processor to its next COGET. Only that can tell
// it anything of the coprocessor, so the copy needs no gates.
func (h *host) lookAhead() error {
	const pollEvery = 1 << 20
	p, loop := h.processor, h.loop
	var states repetition[processor]
	for cycle := h.now; p.next < len(h.code) && h.code[p.next].mnemonic != coget; cycle++ {
		if cycle >= h.maxCycles {
			return h.tooLong(loop)
		}
		if cycle%pollEvery == 0 && h.ctx.Err() != nil {
			return h.ctx.Err()
		}
		index := p.next
		i := &h.code[index]
		p.next++
		if i.execute(&p, i.operands); p.next > index {
			continue
		}
		if loop = i; states.isAgain(&p) {
			return h.errorAt(i, "runaway loop: it never ends, since every register is as it was in an earlier round; a program ends after its last instruction")
		}
	}
	return nil
}

// tooLong blames a loop or, if there was none, the instruction that is next.
func (h *host) tooLong(loop *instruction) error {
	cause := "the program"
	if loop != nil {
		cause = "runaway loop: it"
	}
	return h.errorAt(cmp.Or(loop, &h.code[min(h.next, len(h.code)-1)]), "%s does not end within the limit of %d cycles; --max-cycles raises the limit", cause, h.maxCycles)
}
