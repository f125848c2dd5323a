package measure

import (
	"fmt"
	"strings"
	"testing"
)

func TestDotsCrossWhatTheNameLeavesOpen(t *testing.T) {
	for name, want := range map[string]string{
		"e4m3fn:align=10+13,acc=f32": "[e4m3fn:dot=32,sum=aligned,align=10,acc=f32 e4m3fn:h100,dot=32,acc=f32] 0",
		"e5m2:dot=2+4,sum=chain":     "[e5m2:dot=2,sum=chain,acc=binary16 e5m2:dot=2,sum=chain,acc=binary32 e5m2:dot=4,sum=chain,acc=binary16 e5m2:dot=4,sum=chain,acc=binary32] 0",
		"e4m3fn:h100":                "[e4m3fn:h100,acc=binary32] 1",
		"e5m2:dot=2,sum=exact+aligned,align=5+6,acc=f16,rounding=rne+rtz": "[e5m2:dot=2,sum=exact,acc=f16,rounding=rne+rtz] 2",
		"e4m3fn:v100":            "these do: ada, h100",
		"e5m2:sum=exact,align=9": "block= and align= are for sum=aligned",
		"decimal32":              "has no dot product",
	} {
		specs, refusals, err := Dots([]string{name})
		got := fmt.Sprint(specs, len(refusals))
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}
