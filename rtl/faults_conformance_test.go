//go:build conformance

package rtl_test

import (
	"strings"
	"testing"

	"github.com/fpusim/fpusim/rtl"
)

func TestConformanceARunawayDescriptionStopsAtTheGateLimit(t *testing.T) {
	text := expectFaults(t, func(m *rtl.Module, want *wanted) {
		*want = wanted{"the design has more than 4000000 gates"}
		a, b := m.InputBit("a"), m.InputBit("b")
		for range 5_000_000 {
			a, b = b, a.Xor(b)
		}
		m.Output("y", b)
	})
	expect(t, "whether the user's file is named in "+text, strings.Contains(text, "faults_conformance_test.go"), true)
}
