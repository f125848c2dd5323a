package verify

import (
	"fmt"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/judge"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// otherRules lists those that a design might follow in place of the ones that its description declares.
func (r *Reference) otherRules() []judge.Choice {
	other, tininess := r.withOtherTininess()
	choices := []judge.Choice{judge.Following("it detects tininess "+tininess+" rounding", fmt.Sprintf("tininess = %q", tininess), other.outcome)}
	offer := func(name, line string, change func(*reference.Rules)) {
		rules := r.rules
		if change(&rules); rules == r.rules {
			return
		}
		if other, err := newReference(r.device, rules, false); err == nil {
			choices = append(choices, judge.Following(name, line, other.outcome))
		}
	}
	offer("it saturates", `overflow = "saturate"`, func(rules *reference.Rules) { rules.Saturates = true })
	own := r.rules.Dot
	if own.Terms == 0 {
		return choices
	}
	const instead = "  # in place of any gpu, sum, block and align"
	for _, gpu := range control.GPUs() {
		if theirs, err := control.ParseRules(own.Element, strings.Join(dotItems(own, gpu.Name), ",")); err == nil {
			offer("it sums as "+gpu.Name+" does", fmt.Sprintf("gpu = %q", gpu.Name)+instead, func(rules *reference.Rules) { rules.Dot = theirs.Dot })
		}
	}
	for sum, name := range []string{format.SumExact: "it sums exactly", format.SumChain: "it rounds after each term"} {
		offer(name, fmt.Sprintf("sum = %q", format.Sum(sum))+instead, func(rules *reference.Rules) {
			rules.Dot.Sum, rules.Dot.Block, rules.Dot.Align = format.Sum(sum), 0, 0
		})
	}
	return choices
}
