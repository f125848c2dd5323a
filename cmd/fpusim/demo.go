package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/cmd/fpusim/internal/outfile"
	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/reports"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/scenario"
)

func init() { commands = append(commands, demoCommand) }

const (
	demoScenario = "newton"
	demoOps      = "ops=add+mul+div"
	demoUnit     = "binary32:small," + demoOps
	// Half precision keeps the page's registers short enough to read.
	demoLabUnit = "binary16:small,ops=add+sub+mul+div"
)

var demoAlgorithms = []reports.LabExample{
	{Title: "Add by subtraction", Address: "op=add&a=4.5&b=-0.8&cycle=1"},
	{Title: "Leading multiply", Address: "op=mul&a=1.7&b=3.3&cycle=1"},
	{Title: "Division without add-back", Address: "op=div&a=1&b=3&cycle=1"},
}

var demoRivals = []string{"binary32:small,div=restoring", "binary32:small", "binary32:balanced", "binary32:fast"}

// demo is a tour of run, cost, compare and export. Its exported fields are its JSON.
type demo struct {
	Run        runReport           `json:"run"`
	Cost       *reports.Cost       `json:"cost"`
	Comparison *reports.Comparison `json:"comparison"`
	Files      []string            `json:"files"`

	cmd    *cobra.Command
	out    io.Writer
	folder string
}

func demoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "demo",
		Short:   "Start here: run a scenario on gates, and write its waveforms, a cost table, a plot and an interactive page",
		Example: "  fpusim demo\n  fpusim demo -o out",
		Args:    cobra.NoArgs,
	}
	folder := cmd.Flags().StringP("output", "o", "fpusim-demo", "write the files into this `DIR`")
	asJSON := jsonFlag(cmd)
	_ = cmd.MarkFlagDirname("output") // the flag exists

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := os.MkdirAll(*folder, 0o777); err != nil {
			return fmt.Errorf("cannot make the folder %q: %w", *folder, err)
		}
		d := &demo{cmd: cmd, out: cmd.OutOrStdout(), folder: *folder}
		if *asJSON {
			d.out = io.Discard
		}
		unit, err := control.Build(demoUnit)
		if err != nil {
			return err
		}
		for _, step := range []func(*control.Unit) error{d.run, d.cost, d.compare, d.lab} {
			if err := step(unit); err != nil {
				return err
			}
		}
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), d)
		}
		return d.suggest()
	}
	return cmd
}

// file returns the path of a file that the demo is about to write.
func (d *demo) file(name string) string {
	d.Files = append(d.Files, filepath.Join(d.folder, name))
	return d.Files[len(d.Files)-1]
}

// heading names a step, and the command that does the same.
func (d *demo) heading(title, command string) {
	fmt.Fprintf(d.out, "\n%s\n%s\n$ fpusim %s\n\n", title, strings.Repeat("=", len(title)), command)
}

func (d *demo) run(unit *control.Unit) error {
	d.heading("1. Run a scenario, gate by gate", fmt.Sprintf("run %s --unit %s --vcd %[1]s.vcd", demoScenario, demoUnit))
	var text strings.Builder
	if err := showExample(&text, demoScenario); err != nil {
		return err
	}
	for line := range strings.Lines(text.String()) {
		fmt.Fprint(d.out, "    ", line)
	}
	s, err := scenario.Parse(strings.NewReader(text.String()), demoScenario)
	if err != nil {
		return err
	}
	simulation, err := s.Build(unit.Spec)
	if err != nil {
		return err
	}
	waves := waveFlags{vcd: d.file(demoScenario + ".vcd")}
	d.file(demoScenario + ".gtkw")
	return waves.record(d.cmd, simulation.Device(), nil, func(observers ...sim.Observer) error {
		result, err := simulation.Run(d.cmd.Context(), scenario.Options{Observers: observers})
		if err != nil {
			return err
		}
		d.Run = runReportOf(result)
		fmt.Fprintf(d.out, "\n%s\n\n%s\n", strings.Join(result.Output, "\n"), runSummary(result))
		if result.Failed > 0 {
			return fmt.Errorf("%w: %w", errCheckFailed, result.Failures[0])
		}
		return nil
	})
}

func (d *demo) cost(unit *control.Unit) (err error) {
	d.heading("2. See what that unit costs", "cost "+demoUnit+" --table summary,modules,operations")
	if d.Cost, err = reports.CostOf(d.cmd.Context(), unit, reports.Workload{}); err != nil {
		return err
	}
	document := d.Cost.Document()
	if err := outfile.Write(d.file("cost.txt"), document.WriteText); err != nil {
		return err
	}
	return d.print(document, "summary", "modules", "operations")
}

func (d *demo) compare(*control.Unit) (err error) {
	d.heading("3. Compare it with other architectures", fmt.Sprintf("compare %s --with %s --table overview --plot cycles.png", strings.Join(demoRivals, " "), demoOps))
	if d.Comparison, err = new(workloadFlags).compare(d.cmd, variantsOf(demoRivals, []string{demoOps}), reports.Workload{}); err != nil {
		return err
	}
	document := d.Comparison.Document()
	if err := outfile.Write(d.file("cycles.png"), func(w io.Writer) error { return document.WritePlot(w, reports.PNG) }); err != nil {
		return err
	}
	if err := outfile.Write(d.file("report.html"), func(w io.Writer) error { return document.WriteHTML(d.cmd.Context(), w) }); err != nil {
		return err
	}
	return d.print(document, "overview")
}

func (d *demo) lab(*control.Unit) error {
	d.heading("4. Step through the algorithms in a browser", "export "+demoLabUnit+" -o lab.html")
	unit, err := control.Build(demoLabUnit)
	if err != nil {
		return err
	}
	for _, algorithm := range demoAlgorithms {
		fmt.Fprintf(d.out, "%-27slab.html#%s\n", algorithm.Title, algorithm.Address)
	}
	return outfile.Write(d.file("lab.html"), func(w io.Writer) error { return reports.WriteLab(w, unit.Device(), demoAlgorithms...) })
}

func (d *demo) print(document reports.Document, tables ...string) error {
	document, err := document.WithTables(tables...)
	if err != nil {
		return err
	}
	return document.WriteText(d.out)
}

func (d *demo) suggest() error {
	_, err := fmt.Fprintf(d.out, `
Now in %s:
  lab.html                  open it in a browser: type numbers, and watch the gates work on them
  newton.vcd, newton.gtkw   every signal in every cycle; open newton.gtkw in GTKWave
  cost.txt                  the cost tables, with the critical path and the cycles by state
  cycles.png                cycle counts side by side
  report.html               more plots, sortable tables, and operations to step through

Try next:
  fpusim eval div 1 3 --unit binary16:small,ops=div --explain
  fpusim explore binary32 --op div
  fpusim verify --unit binary32 --random 1000000
  fpusim list
`, d.folder)
	return err
}
