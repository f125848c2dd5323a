//go:build conformance

package reference_test

import "testing"

func TestConformanceFastModelAgreesWithTheExactOne(t *testing.T) {
	t.Parallel()
	compareModels(t, 10_000)
}
