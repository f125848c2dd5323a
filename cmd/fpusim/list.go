package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/examples"
)

func init() { commands = append(commands, listCommand) }

// listEntry is a row of a topic, which leaves the keys of the others empty.
type listEntry struct {
	Name        string   `json:"name"`
	Code        *int     `json:"code,omitempty"`
	Operands    int      `json:"operands,omitempty"`
	Bits        int      `json:"bits,omitempty"`
	MaxExponent int64    `json:"max_exponent,omitempty"`
	Specials    []string `json:"specials,omitempty"`
	Values      []string `json:"values,omitempty"`
	Summary     string   `json:"summary,omitempty"`
	cells       []string
}

type listTopic struct {
	name, heading string
	entries       func(ops []format.Op) []listEntry
}

// listedOps is the operations of one unit, or of all.
type listedOps struct{ built, optional []format.Op }

func (ops listedOps) under(topic listTopic) []format.Op {
	if topic.name == optionalTopic {
		return ops.optional
	}
	return ops.built
}

const (
	optionalTopic = "optional"
	// unitWithEveryOption can build all the optional operations, and has none unasked.
	unitWithEveryOption = "binary16"
)

func opsToList(unit string) (listedOps, error) {
	spec, err := control.Parse(cmp.Or(unit, unitWithEveryOption))
	if err != nil {
		return listedOps{}, err
	}
	ops := listedOps{built: spec.Ops(), optional: slices.DeleteFunc(opsOnOffer(spec), spec.Has)}
	if unit == "" {
		ops.built = format.Ops()
	} else if spec.IsCoprocessor() {
		ops.built = []format.Op{format.CoSet, format.CoGet}
	}
	return ops, nil
}

// opsOnOffer lists a unit's operations, and those that it builds when asked.
func opsOnOffer(spec control.Spec) []format.Op { return spec.Including(format.Ops()...).Ops() }

var listTopics = []listTopic{
	{"formats", "Formats (a unit is FORMAT[:ITEM,...], and an item a preset or key=value)", formatEntries},
	{"presets", "Presets", presetEntries},
	{"options", "Options", optionEntries},
	{"operations", "Operations, with their codes on the op port", operationEntries},
	{optionalTopic, "Operations that a binary unit builds only when asked, as with ops=default+min_num", operationEntries},
	{"rounding", "Rounding modes, with their codes on the rm port", roundingEntries},
	{"scenarios", "Scenarios, for 'fpusim run NAME'", exampleEntries(examples.Scenarios)},
	{"programs", "Hawk programs, for 'fpusim run NAME'", exampleEntries(examples.HawkPrograms)},
	{"routines", "Libraries of routines, for a scenario to use", exampleEntries(examples.Routines)},
}

func (t listTopic) String() string { return t.name }

func listCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:       "list [" + strings.Join(namesOf(listTopics), "|") + "]...",
		Short:     "List the formats, presets, options, operations and bundled scenarios",
		Example:   "  fpusim list\n  fpusim list operations --unit binary16",
		ValidArgs: namesOf(listTopics),
	}
	unit := cmd.Flags().String("unit", "", "list only the operations of this `UNIT`")
	asJSON := jsonFlag(cmd)
	offer(cmd, "unit", completeUnits)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := allKnown("topic", args, cmd.ValidArgs); err != nil {
			return err
		}
		ops, err := opsToList(*unit)
		if err != nil {
			return err
		}
		if slices.Contains(args, "operations") && len(ops.optional) > 0 {
			args = append(args, optionalTopic)
		}
		topics := slices.DeleteFunc(slices.Clone(listTopics), func(t listTopic) bool { return len(args) > 0 && !slices.Contains(args, t.name) })
		if !*asJSON {
			return printTopics(cmd.OutOrStdout(), topics, ops)
		}
		object := map[string][]listEntry{}
		for _, topic := range topics {
			object[topic.name] = topic.entries(ops.under(topic))
		}
		return printJSON(cmd.OutOrStdout(), object)
	}
	return cmd
}

func printTopics(w io.Writer, topics []listTopic, ops listedOps) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for i, topic := range topics {
		if i > 0 {
			fmt.Fprintln(out)
		}
		fmt.Fprintln(out, topic.heading)
		entries := topic.entries(ops.under(topic))
		if len(entries) == 0 {
			fmt.Fprintln(out, "  none")
		}
		for _, entry := range entries {
			fmt.Fprintf(out, "  %s\n", strings.Join(entry.cells, "\t"))
		}
	}
	return out.Flush()
}

func formatEntries([]format.Op) (entries []listEntry) {
	for _, listing := range format.Listings() {
		f := listing.Format
		var fields, notes []string
		for _, field := range f.Fields() {
			fields = append(fields, fmt.Sprintf("%s %d", field.Name, field.Width))
		}
		if listing.Remark != "" {
			notes = append(notes, listing.Remark)
		}
		if listing.Aliases != nil {
			notes = append(notes, "also "+strings.Join(listing.Aliases, ", "))
		}
		layout, note := strings.Join(fields, ", "), strings.Join(notes, "; ")
		entries = append(entries, listEntry{
			Name: f.Name(), Bits: f.Width(), MaxExponent: f.Range().MaxExponent, Specials: specialsOf(f.Range()), Summary: layout + "; " + note,
			cells: []string{f.Name(), layout, note},
		})
	}
	return entries
}

func specialsOf(r format.Range) (names []string) {
	for i, has := range []bool{r.Infinities, r.NaNs, r.NegativeZero, r.Subnormals} {
		if has {
			names = append(names, []string{"infinity", "nan", "negative-zero", "subnormal"}[i])
		}
	}
	return names
}

func presetEntries([]format.Op) (entries []listEntry) {
	add := func(preset control.Preset, lines ...string) {
		entries = append(entries, listEntry{Name: preset.Name, Summary: preset.Summary, Values: strings.Split(preset.Items(), ","),
			cells: []string{preset.Name, preset.Summary + "\n\t" + strings.Join(lines, "\n\t")}})
	}
	for _, preset := range control.Presets() {
		add(preset, preset.Items())
	}
	for _, gpu := range control.GPUs() {
		add(gpu, rulesOf(gpu)...)
	}
	return entries
}

// rulesOf lists what a GPU's name stands for, which depends on the format.
func rulesOf(gpu control.Preset) (lines []string) {
	formats := map[string][]string{}
	for _, listing := range format.Listings() {
		// The name comes back as units are known by it: tf32, but binary16 for f16.
		spec, err := control.Parse(slices.Concat(listing.Aliases, []string{listing.Format.Name()})[0] + ":" + gpu.Name)
		if err != nil {
			continue
		}
		rule := spec.Rules().Dot
		items := fmt.Sprintf("dot=%d,sum=aligned,block=%d,align=%d", rule.Terms, rule.Block, rule.Align)
		if formats[items] == nil {
			lines = append(lines, items)
		}
		formats[items] = append(formats[items], strings.TrimSuffix(spec.String(), ":"+gpu.Name))
	}
	for i, items := range lines {
		lines[i] += " for " + strings.Join(formats[items], ", ")
	}
	return lines
}

func optionEntries([]format.Op) (entries []listEntry) {
	for _, option := range control.Options() {
		text := option.Summary
		if option.Values != nil {
			text = strings.Join(option.Values, " | ") + ": " + text
		}
		entries = append(entries, listEntry{Name: option.Key, Summary: option.Summary, Values: option.Values, cells: []string{option.Key, text}})
	}
	return entries
}

func operationEntries(ops []format.Op) []listEntry {
	entries := []listEntry{} // not null in JSON
	for _, op := range ops {
		entries = append(entries, listEntry{Name: op.String(), Code: new(int(op)), Operands: op.Arity(),
			cells: []string{fmt.Sprintf("%2d", int(op)), op.String() + operandsOf(op)}})
	}
	return entries
}

func operandsOf(op format.Op) string {
	if op == format.Dot {
		return " A0.. B0.. C, on a unit with dot=K"
	}
	return " A B C"[:2*op.Arity()]
}

func roundingEntries([]format.Op) (entries []listEntry) {
	for _, mode := range format.AllRoundings() {
		summary := mode.Summary()
		if mode == format.NearestEven {
			summary += "; the default"
		} else if !slices.Contains(format.Roundings(), mode) {
			summary += "; built only if rounding= names it"
		}
		entries = append(entries, listEntry{Name: mode.String(), Code: new(int(mode)), Summary: summary,
			cells: []string{fmt.Sprintf("%2d", int(mode)), mode.String(), summary}})
	}
	return entries
}

func namesOf[T fmt.Stringer](items []T) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = item.String()
	}
	return names
}
