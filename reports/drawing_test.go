package reports_test

import (
	"bytes"
	"flag"
	"os"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/reports"
)

var redraw = flag.Bool("redraw", false, "write the manual's picture of a datapath anew")

func TestTheManualsDatapathIsCurrent(t *testing.T) {
	t.Parallel()
	const path = "../docs/images/datapath.svg"
	spec, err := control.Parse("binary32:small,ops=add+mul+div")
	if err != nil {
		t.Fatal(err)
	}
	unit, err := spec.Build()
	if err != nil {
		t.Fatal(err)
	}
	var drawn bytes.Buffer
	if err := reports.WriteDatapath(&drawn, unit.Device()); err != nil {
		t.Fatal(err)
	}
	if *redraw {
		if err := os.WriteFile(path, drawn.Bytes(), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if kept, err := os.ReadFile(path); err != nil || !bytes.Equal(kept, drawn.Bytes()) {
		t.Errorf("%s is out of date (%v); run go test ./reports -run Datapath -redraw", path, err)
	}
}
