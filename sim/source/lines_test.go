package source_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/fpusim/fpusim/sim/source"
)

func readAll(r io.Reader) (lines []string, err error) {
	for line, err := range source.Lines(r, "f") {
		if err != nil {
			return lines, err
		}
		if lines = append(lines, line.Text); line.Number != len(lines) {
			return lines, errors.New("misnumbered")
		}
	}
	return lines, nil
}

func TestEveryWayOfSavingReadsTheSame(t *testing.T) {
	want := []string{"a é", "", "b"}
	for name, file := range map[string]string{
		"plain":            "a é\n\nb\n",
		"no final newline": "a é\n\nb",
		"CRLF":             "a é\r\n\r\nb\r\n",
		"CR":               "a é\r\rb\r",
		"mixed":            "a é\r\n\nb\x1a",
		"marks":            "\ufeffa\u00a0é\n\u200b\n\ufeffb\n",
		"colours":          "\x1b[01;31m\x1b[Ka\x1b[m é\n\nb\n",
		"Windows-1252":     "a\xa0\xe9\n\nb\n",
		"UTF-16LE":         "\xff\xfea\x00 \x00\xe9\x00\n\x00\n\x00b\x00",
		"UTF-16BE":         "\xfe\xff\x00a\x00 \x00\xe9\x00\n\x00\n\x00b",
		"UTF-16LE, bare":   "a\x00 \x00\xe9\x00\n\x00\n\x00b\x00",
		"UTF-16BE, bare":   "\x00a\x00 \x00\xe9\x00\n\x00\n\x00b",
		"UTF-32LE":         "\xff\xfe\x00\x00a\x00\x00\x00 \x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00",
	} {
		for _, r := range []io.Reader{strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file))} {
			if got, err := readAll(r); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s: got %q, %v", name, got, err)
			}
		}
	}
}

func TestLinesSpanBuffers(t *testing.T) {
	longest := strings.Repeat("x", source.MaxLineBytes)
	want := []string{"a", longest, longest, "b", longest}
	if got, err := readAll(strings.NewReader(strings.Join(want, "\r\n"))); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %d lines, %v", len(got), err)
	}
}

func TestRefusals(t *testing.T) {
	for want, r := range map[string]io.Reader{
		"f:2: the line is longer":      strings.NewReader("a\n" + strings.Repeat("x", source.MaxLineBytes+1) + "\n"),
		"f:1: the line is longer":      strings.NewReader(strings.Repeat("x", 5*source.MaxLineBytes)),
		"f:1: this is not a text file": strings.NewReader("\x7fELF\x02\x01\n"),
		"f:2: this is not a text file": strings.NewReader("a\n" + strings.Repeat("\x00", 5*source.MaxLineBytes)),
		"f: this is a gzip file":       strings.NewReader("\x1f\x8b\x08\x00"),
		"f:2: broken":                  io.MultiReader(strings.NewReader("whole\nhalf"), iotest.ErrReader(errors.New("broken"))),
	} {
		if _, err := readAll(r); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzLines wants clean lines, and the same ones however the text arrives or is saved again.
func FuzzLines(f *testing.F) {
	for _, seed := range []string{"a\r\n\rb\x1a", "\xff\xfea\x00\n\x00", "\ufeffcaf\xe9\n\u00a0\x1b[0m", "\x00\x00\xfe\xff\x00\x00\x00a"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file string) {
		want, err := readAll(strings.NewReader(file))
		if _, placed := errors.AsType[*source.Error](err); err != nil && !placed {
			t.Fatal(err)
		}
		if got, again := readAll(iotest.OneByteReader(strings.NewReader(file))); !slices.Equal(got, want) || (again == nil) != (err == nil) {
			t.Errorf("whole, it gives %q, %v; a byte at a time, %q, %v", want, err, got, again)
		}
		saved := []byte("\xff\xfe")
		for _, line := range want {
			if !utf8.ValidString(line) || strings.ContainsFunc(line, func(r rune) bool { return r != '\t' && unicode.IsControl(r) }) {
				t.Errorf("%q is not clean", line)
			}
			for _, unit := range utf16.Encode([]rune(line + "\r\n")) {
				saved = binary.LittleEndian.AppendUint16(saved, unit)
			}
		}
		if got, err := readAll(bytes.NewReader(saved)); !slices.Equal(got, want) {
			t.Errorf("%q, saved as UTF-16, gives %q, %v", want, got, err)
		}
	})
}

func BenchmarkLines(b *testing.B) {
	file := strings.Repeat("3F800000 40000000 40400000 00\n", 100_000)
	b.SetBytes(int64(len(file)))
	for b.Loop() {
		for _, err := range source.Lines(strings.NewReader(file), "f") {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
