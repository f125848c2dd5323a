package datapath

import (
	"reflect"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

func TestEveryModeChoosesItsOwnRuleAndNoOther(t *testing.T) {
	t.Parallel()
	for _, mode := range format.Roundings() {
		rules := 0
		for i, rule := range roundingRules {
			listed := slices.Contains(rule.modes, mode)
			if chosen := reflect.DeepEqual(rule.chosen(Mode{Code: rtl.Const(3, int(mode))}), rtl.High); chosen != listed {
				t.Errorf("%v: rule %d is chosen: %v, but lists the mode: %v", mode, i, chosen, listed)
			}
			if listed {
				rules++
			}
		}
		if rules != 1 {
			t.Errorf("%v is in %d of roundingRules, and must be in one", mode, rules)
		}
	}
}
