package verify_test

import "testing"

func TestEveryDecimalTransitionIsTaken(t *testing.T) {
	t.Parallel()
	for _, items := range []string{"small,div=restoring", "small,div=nonperforming,mul=tree", "balanced,traps=on", "fast"} {
		takesEveryTransition(t, "decimal32:"+items)
	}
}
