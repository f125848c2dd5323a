package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/cmd/fpusim/internal/explain"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/sim"
)

const (
	// mostExplained bounds the instructions that --explain tells, unless it is asked for all or --window has an end.
	mostExplained = 200
	// mostExplainedAsJSON bounds them even then, since JSON is held until the run ends.
	mostExplainedAsJSON = 10_000
)

// programWords is what --explain makes of a run. With no words to tell, its listing is nil.
type programWords struct {
	listing *explain.Listing
	most    int
	objects []explain.Object
}

// narrate adds the observer that --explain needs.
func (f *runFlags) narrate(d *device.Device, out linePrinter) (*programWords, error) {
	how, p := f.explain.on(d, f.waves), new(programWords)
	if f.waves.table = how == inTable; !how.isWords() {
		if f.lines != "" {
			return nil, errors.New("--lines chooses what --explain tells in words; add --explain, or for a table choose cycles with --window")
		}
		return p, nil
	}
	choice, err := f.choice(how)
	if err != nil {
		return nil, err
	}
	if p.most = choice.Most; *f.asJSON {
		p.objects = []explain.Object{}
		p.listing = explain.NewListing(d, choice, p.keep, nil)
	} else {
		writer := explain.NewWriter(d, choice.Layout, out.print)
		p.listing = explain.NewListing(d, choice, writer.Tell, writer.Print)
	}
	f.waves.observers = append(f.waves.observers, p.listing)
	return p, nil
}

func (f *runFlags) choice(how explanation) (choice explain.Choice, err error) {
	if choice.FirstLine, choice.Lines, err = parseWindow(f.lines); err != nil {
		return choice, fmt.Errorf("--lines is %q; give one line, or the first and the last, such as 6, 6:9, :9 or 6: for all from there", f.lines)
	}
	choice.Layout, err = how.layout(f.waves)
	switch {
	case how != inAllWords && choice.Cycles == 0:
		choice.Most = mostExplained
	case *f.asJSON:
		choice.Most = mostExplainedAsJSON
	}
	return choice, err
}

func (p *programWords) keep(i *explain.Instruction) error {
	p.objects = append(p.objects, i.Object())
	return nil
}

func (p *programWords) onIssue() func(sim.Issue) {
	if p.listing == nil {
		return nil
	}
	return p.listing.Issue
}

// finish writes what is left after a run, even one that failed.
func (p *programWords) finish(cmd *cobra.Command, out linePrinter) error {
	if p.listing == nil {
		return out.Flush()
	}
	err := errors.Join(p.listing.Close(), out.Flush())
	switch {
	case p.listing.IsCut && p.most == mostExplained:
		fmt.Fprintf(cmd.ErrOrStderr(), "only the first %d instructions are told; choose others with --lines or --window, or ask for --explain=all\n", p.most)
	case p.listing.IsCut:
		fmt.Fprintf(cmd.ErrOrStderr(), "--json holds only the first %d instructions; choose others with --lines or --window\n", p.most)
	case p.listing.Told == 0 && (cmd.Flags().Changed("lines") || cmd.Flags().Changed("window")):
		fmt.Fprintln(cmd.ErrOrStderr(), "there is nothing to tell: no instruction started in the chosen lines and cycles")
	}
	return err
}
