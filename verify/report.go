package verify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/verify/internal/judge"
)

// Report is what a check found.
type Report struct {
	Cases      uint64 `json:"cases"` // checked, mismatches included
	Mismatches uint64 `json:"mismatches"`
	Skipped    uint64 `json:"skipped"`
	// Skips splits Skipped by reason.
	Skips []Skip `json:"skips,omitempty"`
	// Examples holds the first ten mismatches.
	Examples []Mismatch `json:"examples,omitempty"`
	// Kinds splits Mismatches by kind.
	Kinds []Kind `json:"kinds,omitempty"`
	// Allowed counts the cases that pass only as departures, by the line of the description that allows them.
	Allowed []Skip `json:"allowed,omitempty"`
	// MaxUlps is the most units in the last place that a finite result lay from the right one.
	MaxUlps float64 `json:"max_ulps,omitempty"`
	// Notes say how files were read, and what might explain their mismatches. Each starts with its file's name, or with "soak".
	Notes []string `json:"notes,omitempty"`

	// Soaks says what repeats a soak that ran by duration. A merged report has one for each shard.
	Soaks []Soak `json:"soaks,omitempty"`

	Coverage *Coverage `json:"coverage,omitempty"`
	Faults   *Faults   `json:"faults,omitempty"`
}

const (
	maxExamples = 10
	maxNotes    = 1000 // so that a checkpoint stays small
)

// Soak is the count and the seed of a soak, and whether the corners came before it.
type Soak struct {
	Cases   uint64 `json:"cases"`
	Seed    uint64 `json:"seed"`
	Corners bool   `json:"corners,omitempty"`
}

// Skip counts the cases that were left out, or let pass, for one reason.
type Skip struct {
	Reason string `json:"reason"`
	Cases  uint64 `json:"cases"`
}

// Kind is the mismatches that look alike.
type Kind struct {
	// Kind is the first of [Kinds] that fits them, and Meaning says what that means.
	Kind    string `json:"kind"`
	Meaning string `json:"meaning"`
	Cases   uint64 `json:"cases"`
	// Example is one of them, made as simple as it can be.
	Example Mismatch `json:"example"`
	// Choices would each explain them all. The most specific is first.
	Choices []Choice `json:"choices,omitempty"`
}

// Kinds lists the kinds of mismatch.
func Kinds() (names []string) {
	for _, kind := range judge.Kinds {
		names = append(names, string(kind))
	}
	return names
}

// Choice is something that designers often do on purpose, and the lines of a description that declare it.
type Choice struct {
	Name  string   `json:"name"`
	Lines []string `json:"lines"`
}

// Mismatch is a case that a unit got wrong, as text.
type Mismatch struct {
	// Source is the file and line. A generated case has none.
	Source   string   `json:"source,omitempty"`
	Op       string   `json:"op"`
	Round    string   `json:"round"`
	Operands []string `json:"operands"`
	// Random is the value on the random port, in stochastic rounding.
	Random string `json:"random,omitempty"`
	// Values are the operands as numbers.
	Values []string `json:"values,omitempty"`
	// Terms is for a dot product, and names those of its many operands that are not +0.
	Terms    string `json:"terms,omitempty"`
	Expected Answer `json:"expected"`
	Got      Answer `json:"got"`
	// Replay is the command that runs the case again.
	Replay string `json:"replay"`
	// Needs says what else the case goes wrong only with, such as the operation before it.
	Needs []string `json:"needs,omitempty"`

	// witness stands in for all the rest until the campaign keeps the mismatch.
	witness *witness
}

// Answer is an outcome as text. Where there is no one result, Value says so and Result is empty.
type Answer struct {
	Result string   `json:"result"`
	Value  string   `json:"value"`
	Flags  []string `json:"flags"`
	// AnyFlags says that the line gives no flags, so none were compared.
	AnyFlags bool `json:"any_flags,omitempty"`
	// NoFlags says that the device gave none to compare.
	NoFlags bool `json:"no_flags,omitempty"`
	// Exactly is set where Value is not the exact value.
	Exactly string `json:"exactly,omitempty"`
}

// String returns the bits, the value and the flags.
func (a Answer) String() string {
	text := a.Value
	if a.Exactly != "" {
		text += ", " + a.Exactly
	}
	if a.Result != "" {
		text = fmt.Sprintf("%s (%s)", a.Result, text)
	}
	switch {
	case a.NoFlags:
		return text
	case a.AnyFlags:
		return text + ", flags not given"
	case len(a.Flags) == 0:
		return text + ", flags none"
	}
	return text + ", flags " + strings.Join(a.Flags, "+")
}

// add appends a later report.
func (r *Report) add(later Report) {
	r.Cases += later.Cases
	r.Mismatches += later.Mismatches
	for _, skip := range later.Skips {
		r.skip(skip.Reason, skip.Cases)
	}
	r.Examples = append(r.Examples, later.Examples...)
	r.Examples = r.Examples[:min(len(r.Examples), maxExamples)]
	for _, kind := range later.Kinds {
		r.kind(kind.Kind).add(kind)
	}
	for _, allowed := range later.Allowed {
		r.Allowed = counting(r.Allowed, allowed.Reason, allowed.Cases)
	}
	r.MaxUlps = max(r.MaxUlps, later.MaxUlps)
	r.note(later.Notes...)
	r.Soaks = append(r.Soaks, later.Soaks...)
}

// note adds the notes that are new. Every shard of a file brings the same ones, and so does a run that resumes.
func (r *Report) note(notes ...string) {
	for _, note := range notes {
		if len(r.Notes) < maxNotes && !slices.Contains(r.Notes, note) {
			r.Notes = append(r.Notes, note)
		}
	}
}

func (r *Report) skip(reason string, cases uint64) {
	r.Skips = counting(r.Skips, reason, cases)
	r.Skipped += cases
}

// counting adds cases to counts that are sorted by reason.
func counting(counts []Skip, reason string, cases uint64) []Skip {
	i, found := slices.BinarySearchFunc(counts, reason, func(s Skip, reason string) int { return strings.Compare(s.Reason, reason) })
	if !found {
		counts = slices.Insert(counts, i, Skip{Reason: reason})
	}
	counts[i].Cases += cases
	return counts
}

// kind returns a kind's entry, which it adds in its place if need be.
func (r *Report) kind(name string) *Kind {
	rank := func(name string) int { return slices.Index(judge.Kinds, judge.Kind(name)) }
	i, found := slices.BinarySearchFunc(r.Kinds, name, func(k Kind, name string) int { return rank(k.Kind) - rank(name) })
	if !found {
		r.Kinds = slices.Insert(r.Kinds, i, Kind{Kind: name, Meaning: judge.Kind(name).Meaning()})
	}
	return &r.Kinds[i]
}

// add takes in later mismatches of the same kind.
func (k *Kind) add(later Kind) {
	if k.Cases == 0 {
		k.Example, k.Choices = later.Example, slices.Clone(later.Choices)
	}
	k.Cases += later.Cases
	k.Choices = slices.DeleteFunc(k.Choices, func(ours Choice) bool {
		return !slices.ContainsFunc(later.Choices, func(theirs Choice) bool { return theirs.Name == ours.Name })
	})
	if len(k.Choices) == 0 {
		k.Choices = nil
	}
}
