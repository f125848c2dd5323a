package verify

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// Plan says which cases to check. It sets one of Files, Random, Exhaustive, Soak and SoakFor, or only Corners.
type Plan struct {
	// Files are paths of test vectors. The path "-" stands for Stdin.
	Files []string
	Stdin io.Reader
	// Strict compares the bits of NaNs and of invalid integers in files too, and of a design
	// that fpusim did not write.
	Strict bool
	// Columns, if not empty, says what the rows of the files hold, as in "a,b,skip,result,flags".
	Columns string

	// Random is a number of generated cases, which the operations share equally.
	Random uint64
	// Seed says which cases are generated, by Random or in a soak, and which random bits Exhaustive gives stochastic rounding.
	Seed uint64

	// Soak is a number of cases that gates draw and judge in the engine's lanes, which is many times
	// faster than Random. SoakFor takes the same cases for so long, and [Report.Soaks] tells how many that was.
	Soak    uint64
	SoakFor time.Duration
	// Corners takes every combination of special and boundary values, in every mode, before any soak.
	Corners bool

	// Exhaustive takes every value of every operand, in every mode.
	Exhaustive bool

	// Ops and Modes, where not empty, narrow the plan. For a lone TestFloat
	// file, a single value says what the file holds, whatever its name.
	Ops   []format.Op
	Modes []format.Rounding

	Shard Shard
}

func (p Plan) validate() error {
	chosen := slices.DeleteFunc([]bool{len(p.Files) > 0, p.Random > 0, p.Exhaustive, p.soaks()}, func(set bool) bool { return !set })
	if len(chosen) != 1 || p.Soak > 0 && p.SoakFor != 0 || p.SoakFor < 0 {
		return errors.New("say which cases to check, in one way: files (- for standard input), --corners and --soak, --random N, or --exhaustive")
	}
	if p.Columns != "" && len(p.Files) == 0 {
		return errors.New("--columns goes with files")
	}
	return p.Shard.validate()
}

func (p Plan) soaks() bool { return p.Soak > 0 || p.SoakFor > 0 || p.Corners }

// tidied spells alike all plans that have the same cases.
func (p Plan) tidied() Plan {
	p.Ops, p.Modes = slices.Compact(slices.Sorted(slices.Values(p.Ops))), slices.Compact(slices.Sorted(slices.Values(p.Modes)))
	p.Shard = cmp.Or(p.Shard, Shard{Index: 1, Count: 1})
	if layout, err := vectors.ParseLayout(p.Columns); err == nil {
		p.Columns = layout.String()
	}
	return p
}

// describe says what is checked, in all shards together, as the command's flags do.
func (p Plan) describe() string {
	text := "--exhaustive"
	switch {
	case p.Random > 0:
		text = fmt.Sprintf("--random %d --seed %d", p.Random, p.Seed)
	case p.Soak > 0:
		text = fmt.Sprintf("--soak %d --seed %d", p.Soak, p.Seed)
	case p.SoakFor > 0:
		text = fmt.Sprintf("--soak %v --seed %d", p.SoakFor, p.Seed)
	case p.Exhaustive && p.Seed != 0:
		text += fmt.Sprint(" --seed ", p.Seed)
	case p.Corners:
		text = ""
	case len(p.Files) == 1:
		text = "1 file"
	case len(p.Files) > 1:
		text = fmt.Sprintf("%d files", len(p.Files))
	}
	if p.Corners {
		text = strings.TrimSpace("--corners " + text)
	}
	if p.Strict {
		text += " --strict"
	}
	if p.Columns != "" {
		text += " --columns " + p.Columns
	}
	if len(p.Ops) > 0 {
		text += " --op " + joined(p.Ops, "+")
	}
	if len(p.Modes) > 0 {
		text += " --round " + joined(p.Modes, "+")
	}
	return text
}

func joined[T fmt.Stringer](items []T, separator string) string {
	var text strings.Builder
	for _, item := range items {
		text.WriteString(separator + item.String())
	}
	return strings.TrimPrefix(text.String(), separator)
}

// Shard is one of Count equal parts of a plan, numbered from 1. The zero Shard is the whole.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

const maxShards = 1 << 30

// ParseShard reads I/N. Since job arrays count from 0 as often as from 1, 0/N is another name for N/N.
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	index, badIndex := strconv.Atoi(strings.TrimSpace(before))
	count, badCount := strconv.Atoi(strings.TrimSpace(after))
	shard := Shard{Index: cmp.Or(index, count), Count: count}
	if badIndex != nil || badCount != nil || count == 0 || shard.validate() != nil {
		return Shard{}, fmt.Errorf("shard %q is not I/N, such as 3/8, with I at most N and N from 1 to %d", text, maxShards)
	}
	return shard, nil
}

// String returns I/N.
func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

func (s Shard) validate() error {
	if s.Index < 1 || s.Index > s.Count || s.Count > maxShards {
		return fmt.Errorf("there is no shard %v", s)
	}
	return nil
}
