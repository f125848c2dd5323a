package reports

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/reports/internal/chart"
	"github.com/fpusim/fpusim/reports/internal/measure"
	"github.com/fpusim/fpusim/reports/internal/page"
	"github.com/fpusim/fpusim/reports/internal/table"
)

// maxLabel is the most characters of a user's name that a chart shows.
const maxLabel = 44

// labelled returns the rows as charts name them. A unit's name or path is cut down to what
// tells it from the others, and a design with faults is marked, as a plot travels without the notes.
func (rs rows) labelled() rows {
	paths := slices.DeleteFunc(slices.Clone(rs), func(r Row) bool { return !r.imported }).values(unitOf)
	labels, _ := withoutShared(rs.catalogued())
	taken := map[string]bool{}
	for i, path := range paths {
		label := abridged(telling(path, paths))
		if taken[label] {
			label += fmt.Sprintf(" (%d)", i+1)
		}
		taken[label] = true
		if slices.ContainsFunc(rs.worked(), func(r Row) bool { return r.Unit == path && len(r.faults()) > 0 }) {
			label += " (faulty)"
		}
		labels[path] = label
	}
	rs = slices.Clone(rs)
	for i, r := range rs {
		rs[i].Unit = labels[r.Unit]
	}
	return rs
}

// catalogued lists the units that are from the catalogue.
func (rs rows) catalogued() []string {
	return slices.DeleteFunc(slices.Clone(rs), func(r Row) bool { return r.imported }).values(unitOf)
}

// captioned makes the figures of labelled rows say what the labels leave out.
func (rs rows) captioned(figures ...page.Figure) []page.Figure {
	_, shared := withoutShared(rs.catalogued())
	if len(shared) == 0 {
		return figures
	}
	caption := "Every unit has "
	if slices.ContainsFunc(rs, func(r Row) bool { return r.imported }) {
		caption = "Every unit of the catalogue has "
	}
	return withCaption(caption+strings.Join(shared, ","), figures)
}

func withCaption(caption string, figures []page.Figure) []page.Figure {
	for i, f := range figures {
		figures[i].Chart = chart.Captioned{Chart: f.Chart, Caption: caption}
	}
	return figures
}

// withoutShared maps distinct unit names to labels that lack the items which all of them have.
func withoutShared(names []string) (labels map[string]string, shared []string) {
	if len(names) > 1 {
		shared = measure.Distinct(itemsOf(names[0]))
	}
	for _, name := range names {
		shared = slices.DeleteFunc(shared, func(item string) bool { return !inForce(item, itemsOf(name)) })
	}
	labels = map[string]string{}
	taken := map[string]bool{}
	for _, name := range names {
		formatName, _, _ := strings.Cut(name, ":")
		own := slices.DeleteFunc(itemsOf(name), func(item string) bool { return slices.Contains(shared, item) })
		labels[name] = strings.TrimSuffix(formatName+":"+strings.Join(own, ","), ":")
		taken[labels[name]] = true
	}
	// Names that differ only in the order of their items stay whole.
	if len(taken) < len(names) {
		for _, name := range names {
			labels[name] = name
		}
		return labels, nil
	}
	return labels, shared
}

func itemsOf(name string) []string {
	_, items, _ := strings.Cut(name, ":")
	return strings.FieldsFunc(items, func(r rune) bool { return r == ',' })
}

// inForce reports whether an item is among some, and is the last to set its key.
func inForce(item string, items []string) bool {
	key, _, _ := strings.Cut(item, "=")
	for _, other := range slices.Backward(items) {
		if otherKey, _, _ := strings.Cut(other, "="); otherKey == key {
			return other == item
		}
	}
	return false
}

// telling returns a path's file name, after the innermost folders that tell it from its namesakes.
func telling(path string, paths []string) string {
	backwards := func(path string) []string {
		parts := strings.Split(filepath.ToSlash(path), "/")
		slices.Reverse(parts)
		return parts
	}
	own := backwards(path)
	shown := map[int]bool{0: true}
	for _, other := range paths {
		parts, shared := backwards(other), 0
		for shared < min(len(own), len(parts)) && own[shared] == parts[shared] {
			shared++
		}
		shown[shared] = true
	}
	label, gap := own[0], "/"
	for i := 1; i < len(own); i++ {
		if shown[i] {
			label, gap = own[i]+gap+label, "/"
		} else {
			gap = "/…/"
		}
	}
	return label
}

// abridged drops the middle of a long name.
func abridged(name string) string { return abridgedTo(name, maxLabel) }

func abridgedTo(name string, most int) string {
	letters := []rune(table.Printable(name))
	if len(letters) <= most {
		return string(letters)
	}
	return string(letters[:most/2]) + "…" + string(letters[len(letters)-most/2+1:])
}
