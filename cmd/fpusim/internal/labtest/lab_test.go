// Package labtest holds the interactive page to eval, whose explanations only this command can import.
package labtest

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/reports"
	"github.com/fpusim/fpusim/rtl/netlist"
)

const markup = `</script></style></svg><img src=x onerror="alert(1)"><!--`

func built(t *testing.T, name string) *device.Device {
	t.Helper()
	unit, err := control.Build(name)
	if err != nil {
		t.Fatal(err)
	}
	return unit.Device()
}

func written(t *testing.T, d *device.Device, examples ...reports.LabExample) []byte {
	t.Helper()
	var page bytes.Buffer
	if err := reports.WriteLab(&page, d, examples...); err != nil {
		t.Fatal(err)
	}
	return page.Bytes()
}

// withMarkup returns a unit whose name and first sentence are markup.
func withMarkup(t *testing.T) *device.Device {
	t.Helper()
	d := *built(t, "e4m3:small,ops=add")
	n := *d.Netlist
	n.Story.Sentences = []netlist.Sentence{{When: netlist.One, Parts: []netlist.Part{{When: netlist.One, Text: markup}}}}
	d.Name, d.Netlist = markup, &n
	return &d
}

func TestThePageOfSinglePrecisionIsUnderAMegabyte(t *testing.T) {
	t.Parallel()
	if size := len(written(t, built(t, "binary32:small"))); size >= 1_000_000 {
		t.Errorf("it has %d bytes", size)
	}
}

func TestNamesAreEscaped(t *testing.T) {
	t.Parallel()
	page := string(written(t, withMarkup(t), reports.LabExample{Title: markup, Address: markup}))
	if strings.Contains(page, "<img") || strings.Count(page, "</script>") != 2 {
		t.Error("a name has become markup")
	}
}

func TestAUnitTooLargeIsRefused(t *testing.T) {
	t.Parallel()
	d := &device.Device{Name: "huge", Netlist: &netlist.Netlist{Gates: make([]netlist.Gate, 1_000_001)}}
	if err := reports.WriteLab(io.Discard, d); err == nil || !strings.Contains(err.Error(), "huge is too large for a page: it has 1,000,001 nets") {
		t.Errorf("got %v", err)
	}
}
