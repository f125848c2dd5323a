// Package lab writes a device as one interactive web page, which carries its gates and runs them in the browser.
package lab

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"path/filepath"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/fpusim/fpusim/control/device"
)

//go:embed lab.html lab.css script/*.js
var files embed.FS

// maxNets keeps a page to a few megabytes, and what a browser holds of a run to a few dozen.
const maxNets = 1_000_000

// Example is a link at the head of the page.
type Example struct {
	Title string
	// Address is what follows the # of the page's address, such as op=div&a=1&b=3.
	Address string
}

// Link returns the address as a reference within the page.
func (e Example) Link() template.URL { return template.URL("#" + e.Address) }

// page is what lab.html shows. Its template writes Unit as JSON that is safe within a script element.
type page struct {
	Name, Size       string
	Examples         []Example
	Unit             unit
	Datapath, States template.HTML
	Style            template.CSS
	Script           template.JS
	// ScriptHash lets the page's content security policy allow that script and no other.
	ScriptHash string
}

// Write writes the page of a device. With no address of its own, the page opens at the first example.
func Write(w io.Writer, d *device.Device, examples []Example) error {
	if d.NeedsProgram != nil {
		return fmt.Errorf("a page hands a unit its operands, but %w", d.NeedsProgram)
	}
	english := message.NewPrinter(language.English)
	if nets := len(d.Netlist.Gates) + len(d.Netlist.Story.Gates); nets > maxNets {
		return fmt.Errorf("%s is too large for a page: it has %s nets, and a page holds %s; take a narrower format, or fewer operations or terms",
			d, english.Sprint(nets), english.Sprint(maxNets))
	}
	if d.Origin != nil {
		// The page is handed out, and its readers have no use for the folders of whoever made it.
		renamed := *d
		renamed.Name, d = filepath.Base(d.Name), &renamed
	}
	gates, flops := d.Netlist.Size()
	p := page{Name: d.Name, Size: english.Sprintf("%d gates", gates), Examples: examples, Unit: describe(d)}
	if flops > 0 {
		p.Size += english.Sprintf(" and %d flip-flops", flops)
	}
	if len(examples) > 0 {
		p.Unit.Opening = examples[0].Address
	}
	if err := p.draw(d); err != nil {
		return err
	}
	if err := p.loadFiles(); err != nil {
		return err
	}
	layout, err := template.ParseFS(files, "lab.html")
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

func (p *page) loadFiles() error {
	style, err := files.ReadFile("lab.css")
	if err != nil {
		return err
	}
	var script strings.Builder
	if err := bundle(&script, "main.js", map[string]bool{}); err != nil {
		return err
	}
	hash := sha256.Sum256([]byte(script.String()))
	p.Style, p.Script, p.ScriptHash = template.CSS(style), template.JS(script.String()), base64.StdEncoding.EncodeToString(hash[:])
	return nil
}
