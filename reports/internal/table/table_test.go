package table

import (
	"errors"
	"strings"
	"testing"
)

func TestNumber(t *testing.T) {
	for x, want := range map[float64]Cell{
		0: {"0.0", "0"}, 999.96: {"1,000.0", "999.96"}, -123456.75: {"-123,456.8", "-123456.75"}, 1234567: {"1,234,567.0", "1234567"},
	} {
		if got := Number(x, 1); got != want {
			t.Errorf("%v: got %q, want %q", x, got, want)
		}
	}
}

func TestForms(t *testing.T) {
	table := Of("t", "Title", []int{-5, 1200},
		Words("name", "name", func(int) string { return "-a,|b" }),
		Words("empty", "empty", func(int) string { return "" }),
		Figures("size, GE", "size_ge", 0, func(n int) int { return n }))
	var got strings.Builder
	if err := errors.Join(table.WriteText(&got), table.WriteMarkdown(&got), table.WriteCSV(&got)); err != nil {
		t.Fatal(err)
	}
	const want = `Title
┌───────┬───────┐
│ name  │  size │
│       │    GE │
├───────┼───────┤
│ -a,|b │    -5 │
│ -a,|b │ 1,200 │
└───────┴───────┘
## Title

| name   | size, GE |
|:-------|---------:|
| -a,\|b |       -5 |
| -a,\|b |    1,200 |
name,size_ge
"'-a,|b",-5
"'-a,|b",1200
`
	if got.String() != want {
		t.Errorf("got\n%s", &got)
	}
}
