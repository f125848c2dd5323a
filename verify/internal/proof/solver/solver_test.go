package solver

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// The clauses must have one solution for each input that makes the goal high, and no other.
func TestTheClausesSayWhatTheGraphDoes(t *testing.T) {
	dice, tried := rand.New(rand.NewPCG(1, 1)), 0
	for range 300 {
		g := aig.New()
		lits := g.Inputs(4)
		some := func() aig.Lit { return lits[len(lits)-1-dice.IntN(min(len(lits), 6))].NotIf(dice.IntN(2) == 0) }
		for range 6 {
			lits = append(lits, [...]aig.Lit{g.And(some(), some()), g.Xor(some(), some()), g.Mux(some(), some(), some()), g.All(some(), some(), some())}[dice.IntN(4)])
		}
		goal := some()
		text, nodes := dimacs(g, goal)
		if goal.IsConstant() || len(nodes) > 12 {
			continue
		}
		tried++
		inputs := slices.DeleteFunc(slices.Clone(nodes), func(node int) bool { return node > 4 })
		want := 0
		for value := range 1 << len(inputs) {
			want += int(aig.Bool(g.Under(modelOf(inputs, value))(goal)))
		}
		got := solutionsOf(string(text), len(nodes))
		if len(got) != want || slices.ContainsFunc(got, func(value int) bool { return !g.Under(modelOf(nodes, value))(goal) }) {
			t.Fatalf("%d solutions, want %d that make the goal high:\n%s", len(got), want, text)
		}
	}
	if tried < 100 {
		t.Errorf("only %d graphs were tried", tried)
	}
}

func modelOf(nodes []int, value int) aig.Model {
	model := aig.Model{}
	for i, node := range nodes {
		model[aig.Of(node)] = value>>i&1 != 0
	}
	return model
}

func solutionsOf(text string, variables int) (solutions []int) {
	var clauses [][2]int // the variables that satisfy each when low, and when high
	for _, line := range strings.Split(strings.TrimSpace(text), "\n")[1:] {
		var clause [2]int
		for field := range strings.FieldsSeq(strings.TrimSuffix(line, "0")) {
			n, _ := strconv.Atoi(field)
			clause[aig.Bool(n > 0)] |= 1 << (max(n, -n) - 1)
		}
		clauses = append(clauses, clause)
	}
	for value := range 1 << variables {
		if !slices.ContainsFunc(clauses, func(c [2]int) bool { return ^value&c[0]|value&c[1] == 0 }) {
			solutions = append(solutions, value)
		}
	}
	return solutions
}
