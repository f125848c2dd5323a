package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// CheckFiles checks a plan's files on a unit of the catalogue, which is built with any operation that it has only when
// asked, if a file is for that. Where unit is empty, each file of hex goes to the unit that its name and first row call
// for, and any other to binary32. The name is that of the unit, or says how many there were.
func CheckFiles(ctx context.Context, unit string, plan Plan, options Options) (name string, report Report, err error) {
	groups, err := groupFiles(unit, plan)
	if err != nil {
		return "", Report{}, err
	}
	if name = fmt.Sprint(len(groups), " units"); len(groups) == 1 {
		name = groups[0].spec.String()
	} else if options.Save != nil || options.Resume != nil || options.Coverage || options.Faults {
		return name, report, fmt.Errorf("a checkpoint, coverage and faults are of one unit, but %s is for %s and %s for %s; choose with --unit",
			nameOf(groups[0].files[0]), groups[0].spec, nameOf(groups[1].files[0]), groups[1].spec)
	}
	if progress := options.Progress; progress != nil {
		options.Progress = func(done, total uint64) { progress(report.Cases+report.Skipped+done, total) }
	}
	for _, g := range groups {
		built, err := g.spec.Build()
		if err != nil {
			return name, Report{}, err
		}
		plan.Files = g.files
		own, err := checkDevice(ctx, built.Device(), plan, options, g.amongOthers)
		if len(groups) == 1 {
			report = own
		} else {
			report.add(own)
			report.note(fmt.Sprintf("%s: %d cases and %d mismatches on %s", g, own.Cases, own.Mismatches, g.spec))
		}
		if err != nil {
			return name, report, err
		}
	}
	return name, report, report.vacuous()
}

// group is the files that go to one unit.
type group struct {
	spec        control.Spec
	files       []string
	amongOthers bool
}

func (g *group) String() string {
	if len(g.files) == 1 {
		return nameOf(g.files[0])
	}
	return fmt.Sprintf("%s and %d more", nameOf(g.files[0]), len(g.files)-1)
}

func groupFiles(unit string, plan Plan) (groups []*group, err error) {
	usual, err := control.Parse(cmp.Or(unit, format.Binary32.Name()))
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(plan.tidied().validate(), findFiles(plan)); err != nil {
		return nil, err
	}
	if len(plan.Files) == 0 {
		return nil, errors.New("the plan names no file")
	}
	ops := map[*group][]format.Op{}
	for _, path := range plan.Files {
		spec := usual
		v, found := firstRow(path, plan, usual)
		if found && unit == "" {
			if spec, err = unitFor(&v, path, plan.Modes); err != nil {
				return nil, fmt.Errorf("%s calls for a unit that cannot be built: %w", path, err)
			}
		}
		i := slices.IndexFunc(groups, func(g *group) bool { return g.spec.String() == spec.String() })
		if i < 0 {
			i, groups = len(groups), append(groups, &group{spec: spec, amongOthers: len(plan.Files) > 1})
		}
		g := groups[i]
		if g.files = append(g.files, path); found && v.Format == spec.Format() {
			ops[g] = append(ops[g], v.Case.Op)
		}
	}
	for _, g := range groups {
		g.spec = g.spec.Including(append(ops[g], plan.Ops...)...)
		for _, op := range plan.Ops {
			if err := g.spec.Require(op); err != nil {
				return nil, err
			}
		}
	}
	return groups, nil
}

// firstRow reads that of a file of hex, unless it cannot be read twice. Any error shows when the file is checked.
func firstRow(path string, plan Plan, unit control.Spec) (v vectors.Vector, found bool) {
	if info, err := os.Stat(path); path == stdinPath || err != nil || !info.Mode().IsRegular() {
		return v, false
	}
	about := plan.about(path, len(plan.Files) > 1)
	about.Format, about.Dot = unit.Format(), unit.Rules().Dot
	about.Columns, _ = vectors.ParseLayout(plan.Columns)
	for v, err := range readFile(path, about) {
		return v, err == nil && v.Bare
	}
	return v, false
}

// unitFor returns the plainest unit that can run a file's rows in their mode, and the modes that were asked for.
func unitFor(v *vectors.Vector, path string, asked []format.Rounding) (control.Spec, error) {
	var items []string
	if v.Case.Op == format.Dot {
		items = dotItems(vectors.DotOf(v.Own), vectors.GPUOf(path))
	}
	modes := slices.Compact(slices.Sorted(slices.Values(append(slices.Clone(asked), v.Case.Mode))))
	if v.ModeFrom == vectors.FromLine && slices.Max(modes) >= format.Odd {
		modes = format.AllRoundings()
	}
	if slices.Max(modes) >= format.Odd {
		items = append(items, "rounding="+joined(modes, "+"))
	}
	return control.Parse(strings.TrimSuffix(vectors.SpellingOf(v.Format, path)+":"+strings.Join(items, ","), ":"))
}

// dotItems spells a dot product as a unit's name does, without what goes without saying.
func dotItems(rule format.DotRule, gpu string) (items []string) {
	if gpu != "" {
		items = append(items, gpu)
	}
	if usual, _ := control.ParseRules(rule.Element, gpu); usual.Dot.Terms != rule.Terms {
		items = append(items, fmt.Sprint("dot=", rule.Terms))
	}
	if rule.Accumulator != format.Binary32 {
		items = append(items, "acc="+rule.Accumulator.Name())
	}
	if rule.Scaled {
		items = append(items, "scale=mx")
	}
	return items
}

// otherDot says why a unit cannot run a line of dot products, and which can.
func (r *reading) otherDot(v *vectors.Vector) string {
	inWords := func(rule format.DotRule) string {
		text := fmt.Sprintf("dot=%d,acc=%s", rule.Terms, rule.Accumulator.Name())
		if rule.Scaled {
			text += ",scale=mx"
		}
		return text
	}
	rule, own := vectors.DotOf(v.Own), "no dot"
	if r.device.Dot.Terms > 0 {
		own = inWords(r.device.Dot)
	}
	element, _ := control.Parse(vectors.SpellingOf(rule.Element, r.name)) // every binary format has a unit
	return fmt.Sprintf("the vectors have %s, and the unit has %s; they fit %s:%s",
		inWords(rule), own, element, strings.Join(dotItems(rule, vectors.GPUOf(r.name)), ","))
}

// otherGPU tells of a file that was measured on a GPU whose rule is not the unit's.
func (r *reading) otherGPU() string {
	gpu, own := vectors.GPUOf(r.name), r.device.Dot
	if gpu == "" || own.Terms == 0 {
		return ""
	}
	theirs, err := control.ParseRules(own.Element, strings.Join(dotItems(own, gpu), ","))
	if err != nil || theirs.Dot == own {
		return ""
	}
	return fmt.Sprintf("its name says %s, which has sum=aligned,block=%d,align=%d, and the unit sums in another way", gpu, theirs.Dot.Block, theirs.Dot.Align)
}
