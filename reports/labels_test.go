package reports

import (
	"strings"
	"testing"
)

func TestLabelsLeaveOutSharedItems(t *testing.T) {
	for _, c := range []struct{ names, labels, shared string }{
		{"f16:small,ops=add f16:ops=add", "f16:small f16", "ops=add"},
		{"f16:small,ops=add", "f16:small,ops=add", ""},
		{"f16:ops=add,ops=mul f32:ops=add", "f16:ops=add,ops=mul f32:ops=add", ""},
		{"f16:small,shift=barrel f16:shift=barrel,small", "f16:small,shift=barrel f16:shift=barrel,small", ""},
	} {
		names := strings.Fields(c.names)
		labels, shared := withoutShared(names)
		for i, name := range names {
			names[i] = labels[name]
		}
		if got := strings.Join(names, " "); got != c.labels || strings.Join(shared, ",") != c.shared {
			t.Errorf("%s: got %s, sharing %q", c.names, got, shared)
		}
	}
}
