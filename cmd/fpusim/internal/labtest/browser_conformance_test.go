//go:build conformance

package labtest

import (
	"context"
	_ "embed"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/reports"
)

// browser is one tab of a headless Chromium.
type browser struct{ ctx context.Context }

func need(t *testing.T, tool string) string {
	t.Helper()
	path, err := exec.LookPath(tool)
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	return path
}

func newBrowser(t *testing.T) browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(need(t, "chromium")), chromedp.Flag("no-sandbox", os.Getuid() == 0), chromedp.StartTimeout(2*time.Minute), chromedp.WindowSize(1280, 900))
	for _, flag := range []string{"disable-gpu", "disable-quic", "no-first-run", "disable-background-networking", "disable-component-update", "disable-sync"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	ctx, stop := chromedp.NewExecAllocator(t.Context(), options...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	b := browser{ctx}
	b.do(t)
	return b
}

func (b browser) do(t *testing.T, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		t.Fatal(err)
	}
}

func evaluate[T any](t *testing.T, b browser, script string) T {
	t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// open writes a device's page, and loads it at an address.
func (b browser) open(t *testing.T, d *device.Device, address string, examples ...reports.LabExample) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "lab.html")
	if err := os.WriteFile(path, written(t, d, examples...), 0o666); err != nil {
		t.Fatal(err)
	}
	b.do(t, chromedp.Navigate((&url.URL{Scheme: "file", Path: path}).String()+address))
}

// shown is what a reader of the page sees.
type shown struct {
	Result, Flags, Cycles string
	// Operands has each one's bits as 0s and 1s, or "refused" where a message stands beside its field.
	Operands []string
	// Steps has each cycle's phase and sentences, and Registers those with words in the current one.
	Steps, Registers []string
	// Facts are guard, round, sticky and increment.
	Rounding, Facts, Error, Meaning string
}

//go:embed testdata/visit.js
var visitScript string

// visit goes to each address in turn. An exception in the page fails the test.
func (b browser) visit(t *testing.T, addresses ...string) []shown {
	t.Helper()
	list, _ := json.Marshal(addresses) // strings always can be
	return evaluate[[]shown](t, b, visitScript+"("+string(list)+")")
}
