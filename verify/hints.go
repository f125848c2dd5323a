package verify

import (
	"fmt"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// keptPages is how many of a file's first pages are kept as evidence, and how many later ones with a mismatch.
const keptPages = 16

// hints looks for a way of reading a file that would explain its mismatches. It compares the
// lines with the reference alone, so a wrong unit gets no excuse. It takes pages in their order.
type hints struct {
	pages      []*page // of one file
	mismatched bool
}

// observe returns the notes on the file before, if the page starts another.
func (h *hints) observe(p *page, mismatched bool) (notes []string) {
	if len(h.pages) > 0 && h.pages[0].from != p.from {
		notes = h.conclude()
	}
	if len(p.cases) > 0 && (len(h.pages) < keptPages || mismatched && len(h.pages) < 2*keptPages) {
		h.pages = append(h.pages, p)
	}
	h.mismatched = h.mismatched || mismatched
	return notes
}

// conclude returns the notes on the file at hand, and forgets it.
func (h *hints) conclude() (notes []string) {
	defer func() { *h = hints{} }()
	if !h.mismatched {
		return nil
	}
	for _, note := range []string{h.mixture(), h.otherRules(), h.pages[0].from.otherGPU()} {
		if note != "" {
			notes = append(notes, h.pages[0].from.name+": "+note)
		}
	}
	return notes
}

// mixture finds a line that is right but for lacking inexact, in a file whose other lines have it.
func (h *hints) mixture() string {
	for _, p := range h.pages {
		for _, v := range p.cases {
			if p.convention != raisesInexact || !p.from.hasConvention(&v) || v.Want.Flags&format.Inexact != 0 {
				continue
			}
			if v.Want.Flags |= format.Inexact; v.Accepts(p.from.model.outcome(v.Case)) {
				return "other lines omit inexact where it is due, as with -notexact; a file must keep to one convention"
			}
		}
	}
	return ""
}

// rules are a way to read a file. They change the mode, the tininess rule, both or neither.
type rules struct {
	model    *Reference
	mode     *format.Rounding
	tininess string // as advice
}

// advice says what to change. Among several files, --round would choose files and not set a mode.
func (r rules) advice(severalFiles bool) string {
	var changes []string
	if r.mode != nil && severalFiles {
		changes = append(changes, r.mode.String()+" as the mode in the file's name")
	} else if r.mode != nil {
		changes = append(changes, "--round "+r.mode.String())
	}
	if r.tininess != "" {
		changes = append(changes, r.tininess)
	}
	return strings.Join(changes, " and ")
}

// alternatives lists the other rules in groups, from the least change to the most.
func (h *hints) alternatives() [][]rules {
	f, first := h.pages[0].from, h.pages[0].cases[0]
	item := "tininess=" + f.otherRule + " in the unit's name"
	if f.device.Origin != nil {
		item = fmt.Sprintf("tininess = %q in the description", f.otherRule)
	}
	tininess := []rules{{model: f.otherTininess, tininess: item}}
	var modes, both []rules
	for _, mode := range format.Roundings() {
		if first.ModeFrom != vectors.FromLine && mode != first.Case.Mode {
			modes = append(modes, rules{model: f.model, mode: &mode})
			both = append(both, rules{f.otherTininess, &mode, item})
		}
	}
	groups := [][]rules{tininess, modes, both}
	if first.ModeFrom != vectors.FromLine && first.Case.Mode != format.Odd {
		groups = append(groups, []rules{{model: f.model, mode: new(format.Odd)}})
	}
	return groups
}

// otherRules names the rules that leave the fewest lines wrong, if that is at most a tenth of those that are wrong as read.
func (h *hints) otherRules() string {
	lines := 0
	for _, p := range h.pages {
		lines += len(p.cases)
	}
	wrong := h.disagreements(rules{model: h.pages[0].from.model}, lines)
	several := h.pages[0].from.several
	var best []string
	least := wrong/10 + 1
	for _, group := range h.alternatives() {
		var leaders []string
		for _, r := range group {
			// One wrong last bit is some other mode's right one, and shows nothing.
			if wrong == 0 || wrong == 1 && r.mode != nil {
				continue
			}
			if left := h.disagreements(r, least+1); left < least {
				least, leaders = left, []string{r.advice(several)}
			} else if left == least && leaders != nil {
				leaders = append(leaders, r.advice(several))
			}
		}
		if leaders != nil {
			best = leaders
		}
	}
	if best == nil {
		return ""
	}
	share := "all"
	if least > 0 {
		share = fmt.Sprintf("all but %d of the", least)
	}
	return fmt.Sprintf("with %s, the reference agrees with %s %d lines examined; as they were read, it disagrees with %d",
		strings.Join(best, " or with "), share, lines, wrong)
}

// disagreements counts, up to a limit, the lines that the reference finds wrong under some rules.
func (h *hints) disagreements(r rules, limit int) (count int) {
	for _, p := range h.pages {
		for _, v := range p.cases {
			if r.mode != nil {
				v.Case.Mode = *r.mode
			}
			exact := r.model.outcome(v.Case)
			if p.from.complete(&v, p.convention, exact); v.Accepts(exact) {
				continue
			}
			if count++; count == limit {
				return count
			}
		}
	}
	return count
}
