//go:build conformance

package labtest

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/fpusim/fpusim/reports"
)

// expect evaluates a script, in which the page's elements go by their ids.
func (b browser) expect(t *testing.T, what, script, want string) {
	t.Helper()
	if got := evaluate[string](t, b, "String("+script+")"); got != want {
		t.Errorf("%s: got %q, want %q", what, got, want)
	}
}

func TestConformanceThePageIsEasyToUse(t *testing.T) {
	b, d := newBrowser(t), built(t, "e4m3:small,ops=add+mul+div")
	const litState = `document.querySelector("#states .d-state.lit title").textContent`

	t.Run("keys step, and the address follows", func(t *testing.T) {
		b.open(t, d, "", reports.LabExample{Title: "A third", Address: "op=div&a=1&b=3"})
		b.expect(t, "the result", "result.textContent", "0x2b")
		b.do(t, chromedp.KeyEvent(kb.ArrowRight+kb.ArrowRight+kb.ArrowRight+kb.ArrowLeft))
		b.expect(t, "the address", "location.hash", "#op=div&a=1&b=3&round=rne&cycle=2")
		b.expect(t, "the lit state", litState, "divide_by_addition")
		b.expect(t, "a lit register", `document.querySelector("#datapath .d-register.lit") !== null`, "true")
		b.do(t, chromedp.KeyEvent(kb.End), chromedp.Reload())
		b.expect(t, "the lit state after a reload", litState, "done")
	})
	t.Run("play runs to the end", func(t *testing.T) {
		b.open(t, d, "#op=add&a=1&b=1")
		b.do(t, chromedp.SetValue(chromedp.CSS("#pace"), "200"), chromedp.Click(chromedp.CSS("#play")))
		evaluate[bool](t, b, `new Promise((resolve) => setInterval(() => play.textContent === "Play" && resolve(true), 20))`)
		b.expect(t, "the address", "location.hash", "#op=add&a=1&b=1&round=rne&cycle=end")
	})
	t.Run("bits flip by pointer and by key", func(t *testing.T) {
		b.open(t, d, "#op=mul&a=1&b=3")
		b.do(t, chromedp.Click(chromedp.CSS("#operands .bit")), chromedp.KeyEvent(kb.End+" "))
		b.expect(t, "the address", "location.hash", "#op=mul&a=0xb9&b=3&round=rne&cycle=0")
		b.expect(t, "the result", "result.textContent", "0xc6")
	})
	t.Run("a bad field has a message and no result", func(t *testing.T) {
		b.open(t, d, "#op=add&a=1&b=")
		b.do(t, chromedp.SendKeys(chromedp.CSS("#operand-b"), "1,5"))
		b.expect(t, "the message", `result.textContent + document.getElementById("problem-b").textContent.slice(0, 7)`, "A comma")
		b.do(t, chromedp.KeyEvent(kb.Backspace+kb.Backspace))
		b.expect(t, "the result", `result.textContent + document.getElementById("problem-b").textContent`, "0x40")
		b.visit(t, "op=sqrt&a=%")
		b.expect(t, "the message", `result.textContent + document.getElementById("op-problem").textContent`, "This unit has no operation “sqrt”. Choose one.")
	})
	t.Run("30 + 3.25 is a worked example", func(t *testing.T) {
		b.open(t, d, "#op=add&a=30&b=3.25")
		b.expect(t, "the error", `error.textContent.split(": ")[1]`, "the error is -0.3125 ulp.")
		b.expect(t, "the first operand", `[...document.querySelector(".meaning").childNodes].map((node) => node.textContent)`, "1.111, × 2,4, = ,30")
	})
	t.Run("names stay text", func(t *testing.T) {
		b.open(t, withMarkup(t), "#op="+markup, reports.LabExample{Title: markup, Address: markup})
		b.visit(t, "op=add")
		b.expect(t, "the texts", `["h1", "nav", "#says"].map((name) => document.querySelector(name).textContent).join("") + document.images.length`, strings.Repeat(markup, 3)+"0")
	})
	t.Run("it fits a phone, and folds a loop", func(t *testing.T) {
		b.do(t, chromedp.EmulateViewport(360, 740))
		b.open(t, built(t, "binary64:small,ops=div"), "#op=div&a=0.1&b=3&cycle=end")
		b.expect(t, "the width", "document.documentElement.scrollWidth <= innerWidth", "true")
		b.expect(t, "a fold", `document.querySelectorAll("#steps .fold").length`, "1")
	})
}
