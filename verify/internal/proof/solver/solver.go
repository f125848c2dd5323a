// Package solver asks an outside program, CaDiCaL or else ABC, whether a literal of a graph can be high.
// Anything but a clear answer is an error, and a yes counts only with inputs that bear it out.
package solver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// maxBytes bounds the memory of one solver.
const maxBytes = 2_000_000_000

// Solver is a program. Many goroutines may share one.
type Solver struct {
	Name string
	path string
}

const cadical = "cadical"

// ErrMissing says that no solver is installed.
var ErrMissing = errors.New("there is no SAT solver: cannot find cadical, or ABC as berkeley-abc, abc or yosys-abc; on Debian and Ubuntu, install the package cadical")

// Find looks for a solver, and tries it on two questions whose answers are known.
func Find(ctx context.Context) (*Solver, error) {
	s := lookUp()
	if s == nil {
		return nil, ErrMissing
	}
	return s, s.try(ctx)
}

// IsInstalled reports whether there is a program by a solver's name.
func IsInstalled() bool { return lookUp() != nil }

func lookUp() *Solver {
	for _, name := range []string{cadical, "berkeley-abc", "abc", "yosys-abc"} {
		if path, err := exec.LookPath(name); err == nil {
			return &Solver{name, path}
		}
	}
	return nil
}

func (s *Solver) try(ctx context.Context) error {
	g := aig.New()
	a, b := g.Inputs(3), g.Inputs(3)
	for i, goal := range []aig.Lit{g.Less(a, b), g.And(g.Less(a, b), g.Less(b, a))} {
		if _, found, err := s.Solve(ctx, g, goal); err != nil {
			return err
		} else if found != (i == 0) {
			return fmt.Errorf("%s gives a wrong answer to a question whose answer is known", s.path)
		}
	}
	return nil
}

// Solve returns inputs that make the goal high, or proves that there are none.
func (s *Solver) Solve(ctx context.Context, g *aig.Graph, goal aig.Lit) (model aig.Model, found bool, err error) {
	if goal.IsConstant() {
		return aig.Model{}, goal == aig.True, nil
	}
	ask := s.askABC
	if s.Name == cadical {
		ask = s.askCaDiCaL
	}
	if model, found, err = ask(ctx, g, goal); err == nil && found && !g.Under(model)(goal) {
		return nil, false, fmt.Errorf("%s gave a solution that is none", s.Name)
	}
	return model, found, err
}

// The exit statuses of the SAT competition.
const satisfiable, unsatisfiable = 10, 20

func (s *Solver) askCaDiCaL(ctx context.Context, g *aig.Graph, goal aig.Lit) (aig.Model, bool, error) {
	text, nodes := dimacs(g, goal)
	output, status, err := s.run(ctx, "", text, "-q", "--unsat")
	if err != nil {
		return nil, false, err
	}
	verdict, values, _ := strings.Cut(output, "\n")
	if status == unsatisfiable && output == "s UNSATISFIABLE" {
		return nil, false, nil
	}
	if status != satisfiable || verdict != "s SATISFIABLE" {
		return nil, false, s.noVerdict(status, output)
	}
	model := aig.Model{}
	for field := range strings.FieldsSeq(values) {
		if variable, _ := strconv.Atoi(field); variable > 0 && variable <= len(nodes) {
			if _, _, isAnd := g.Fanin(nodes[variable-1]); !isAnd {
				model[aig.Of(nodes[variable-1])] = true
			}
		}
	}
	return model, true, nil
}

// abcStatus is the verdict, then for a satisfiable miter a bit for each input.
var abcStatus = regexp.MustCompile(`^snl_(SAT|UNSAT) .*\s*([01]*)`)

func (s *Solver) askABC(ctx context.Context, g *aig.Graph, goal aig.Lit) (model aig.Model, found bool, err error) {
	dir, err := os.MkdirTemp("", "fpusim-prove-")
	if err != nil {
		return nil, false, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	file, inputs := aiger(g, goal)
	if err := os.WriteFile(filepath.Join(dir, "miter.aig"), file, 0o600); err != nil {
		return nil, false, err
	}
	output, status, err := s.run(ctx, dir, nil, "-s", "-q", "read miter.aig; iprove; write_status status.txt")
	if err != nil {
		return nil, false, err
	}
	written, _ := os.ReadFile(filepath.Join(dir, "status.txt")) // with no verdict there may be no file
	parts := abcStatus.FindStringSubmatch(string(written))
	if status != 0 || parts == nil {
		return nil, false, s.noVerdict(status, output)
	}
	model = aig.Model{}
	for i, bit := range parts[2][:min(len(parts[2]), len(inputs))] {
		model[aig.Of(inputs[i])] = bit == '1'
	}
	return model, parts[1] == "SAT", nil
}

func (s *Solver) noVerdict(status int, output string) error {
	return fmt.Errorf("%s ended with status %d and no verdict that can be read: %.80q", s.Name, status, output)
}

func (s *Solver) run(ctx context.Context, dir string, input []byte, arguments ...string) (output string, status int, err error) {
	var printed bytes.Buffer
	cmd := exec.CommandContext(ctx, s.path, arguments...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, bytes.NewReader(input), &printed, &printed, time.Second
	err = runConfined(cmd)
	exit, hasEnded := errors.AsType[*exec.ExitError](err)
	switch {
	case ctx.Err() != nil:
		return "", 0, ctx.Err()
	case hasEnded && exit.Exited():
		status = exit.ExitCode()
	case hasEnded:
		return "", 0, fmt.Errorf("%s was ended (%w), perhaps at its limit of %d GB", s.Name, err, maxBytes/1_000_000_000)
	case err != nil:
		return "", 0, fmt.Errorf("%s failed: %w", s.Name, err)
	}
	return strings.TrimSpace(printed.String()), status, nil
}
