package vectors

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/source"
)

// File is what is known of a file apart from its lines.
type File struct {
	Name   string
	Format format.Format // of the unit under test
	// Op and Mode, where set, say what bare lines of hex are, in place of the name.
	Op   *format.Op
	Mode *format.Rounding
	// NameWins leaves Op and Mode only what the name does not say.
	NameWins bool
	// Strict compares the bits that implementations may choose: NaNs and invalid integers.
	Strict bool
	// Title, if set, is told of each line above the vectors that is passed over.
	Title func(source.Line)
}

// dialect is a kind of file.
type dialect struct {
	// claims reports whether a line is meant to be of this dialect, even if it is damaged.
	claims func(text string) bool
	open   func(File) (parser, error)
}

// parser reads a trimmed line that is not empty. It returns errNoVector for comments and directives.
type parser func(text string) (Vector, error)

var errNoVector = errors.New("the line holds no vector")

// dialects holds those whose lines say what they are, in the order in which they are
// tried: a labelled line could pass for decTest. TestFloat's bare hex comes last.
var dialects = []dialect{labelled, fpgen, decTest}

const maxTitleLines = 100

// Read streams the vectors of a file, which may be gzipped. Lines above the
// first vector that are like no vector are its title; any other line that
// cannot be read is an error, and ends the sequence.
func Read(r io.Reader, file File) iter.Seq2[Vector, error] {
	return func(yield func(Vector, error) bool) {
		fail := func(line int, err error) { yield(Vector{}, &source.Error{Name: file.Name, Line: line, Err: err}) }
		text, err := unzipped(r)
		if err != nil {
			fail(0, err)
			return
		}
		s, found := state{File: file}, false
		for line, err := range source.Lines(text, file.Name) {
			if err != nil {
				yield(Vector{}, err)
				return
			}
			v, err := s.read(line)
			if errors.Is(err, errNoVector) {
				continue
			}
			if err != nil {
				fail(line.Number, err)
				return
			}
			if v.Line, found = line.Number, true; !yield(v, nil) {
				return
			}
		}
		if !found {
			fail(0, errEmpty)
		}
	}
}

var errEmpty = errors.New("found no test vectors; a line is as in TestFloat (3F800000 3F800000 40000000 00), " +
	"as in FPgen, or as in: binary32 add rne 3f800000 3f800000 -> 40000000 00")

type state struct {
	File
	parse  parser
	titles int
	likely []dialect // that the title hints at
}

func (s *state) read(line source.Line) (v Vector, err error) {
	text := strings.TrimSpace(line.Text)
	if text == "" || text[0] == '#' || strings.HasPrefix(text, "//") {
		return v, errNoVector
	}
	if s.parse != nil {
		return s.parse(text)
	}
	if decTestPreamble.MatchString(text) {
		s.likely = []dialect{afterDecTestPreamble}
		return v, errNoVector
	}
	all := slices.Concat(dialects, s.likely, []dialect{testFloat})
	i := slices.IndexFunc(all, func(d dialect) bool { return d.claims(text) })
	if i < 0 {
		return v, s.passOver(line)
	}
	if s.parse, err = all[i].open(s.File); err != nil {
		return v, err
	}
	if v, err = s.parse(text); err != nil && !errors.Is(err, errNoVector) {
		err = fmt.Errorf("%w; if the line is a title, start it with #", err)
	}
	return v, err
}

func (s *state) passOver(line source.Line) error {
	if s.titles++; s.titles > maxTitleLines {
		return errEmpty
	}
	if strings.Contains(line.Text, "->") {
		return fmt.Errorf("%.40q is like a vector, but names no format; if it is a title, start it with #", line.Text)
	}
	if s.Title != nil && !isFPgenHeader(strings.TrimSpace(line.Text)) {
		s.Title(line)
	}
	return errNoVector
}

func unzipped(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if string(head) != "\x1f\x8b" {
		return buffered, nil
	}
	unpacked, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, damagedGzip(err)
	}
	return gzipErrors{unpacked}, nil
}

// gzipErrors names the cause, which a bare "unexpected EOF" does not.
type gzipErrors struct{ io.Reader }

func (g gzipErrors) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damagedGzip(err)
	}
	return n, err
}

func damagedGzip(cause error) error {
	return fmt.Errorf("the gzip file is cut short or damaged (%s)", cause.Error())
}
