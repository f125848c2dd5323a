package vectors

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/source"
)

// File is what is known of a file apart from its lines.
type File struct {
	Name   string
	Format format.Format // of the unit under test
	// Signatures has those of its operations whose formats are not the catalogue's. Rows of hex follow them.
	Signatures map[format.Op]*format.Signature
	// Dot is the rule of its dot product, if it has one.
	Dot format.DotRule
	// Op and Mode, where set, say what bare lines of hex are, in place of the name.
	Op   *format.Op
	Mode *format.Rounding
	// NameWins leaves Op and Mode only what the name does not say.
	NameWins bool
	// Strict compares the bits that implementations may choose: NaNs and invalid integers.
	Strict bool
	// Columns, if set, says that the file is a table, and what its rows hold.
	Columns Layout
	// Title, if set, is told of each line above the vectors that is passed over.
	Title func(source.Line)
	// Note, if set, is told how a table is read, where that is not plain from the file.
	Note func(text string)
}

func (f File) note(text string) {
	if f.Note != nil {
		f.Note(text)
	}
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
// tried: a labelled line could pass for decTest. A table of bare hex comes last.
var dialects = []dialect{fpgen, labelled, decTest}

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
		defer s.announceTitles()
		for line, err := range s.records(source.Lines(text, file.Name)) {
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
	"as in FPgen or decTest, a row of hex in CSV, or as in: binary32 add rne 3f800000 3f800000 -> 40000000 00")

type state struct {
	File
	parse   parser
	table   *table
	titles  []source.Line
	comment string    // the last one above the vectors, which may be a header
	likely  []dialect // that the title hints at
}

// records joins the lines of a CSV row that has a line break in a quoted cell.
func (s *state) records(lines iter.Seq2[source.Line, error]) iter.Seq2[source.Line, error] {
	return func(yield func(source.Line, error) bool) {
		var open source.Line
		for line, err := range lines {
			if open.Number > 0 && err == nil {
				line = source.Line{Number: open.Number, Text: open.Text + " " + line.Text}
			}
			if open = (source.Line{}); err == nil && s.mayBeCSV() && endsInQuotes(line.Text) {
				if open = line; len(open.Text) > source.MaxLineBytes {
					break
				}
			} else if !yield(line, err) {
				return
			}
		}
		if open.Number > 0 {
			yield(source.Line{}, &source.Error{Name: s.Name, Line: open.Number, Err: errors.New("a quoted cell is never closed")})
		}
	}
}

func (s *state) mayBeCSV() bool {
	if s.table != nil {
		return s.table.separator != spaces
	}
	return s.parse == nil && len(s.titles) > 0 && isPlainHeader(s.titles[len(s.titles)-1].Text)
}

func (s *state) read(line source.Line) (v Vector, err error) {
	text := strings.TrimSpace(line.Text)
	switch {
	case strings.Trim(text, ",;|\"\t ") == "": // a spreadsheet's empty row is not quite empty
		return v, errNoVector
	case text[0] == '#' || strings.HasPrefix(text, "//"):
		s.comment = strings.TrimLeft(text, "#/")
		return v, errNoVector
	case s.table != nil:
		return s.table.read(line.Text)
	case s.parse != nil:
		return s.parse(text)
	case decTestPreamble.MatchString(text):
		s.likely = []dialect{afterDecTestPreamble}
		return v, errNoVector
	}
	return s.readFirst(line, text)
}

// readFirst reads a line while the kind of file is not yet known.
func (s *state) readFirst(line source.Line, text string) (v Vector, err error) {
	all := slices.Concat(dialects, s.likely)
	i := slices.IndexFunc(all, func(d dialect) bool { return s.Columns == nil && d.claims(text) })
	switch {
	case i >= 0:
		if s.parse, err = all[i].open(s.File); err == nil {
			v, err = s.parse(text)
		}
	case s.startsTable(line.Text):
		v, err = s.openTable(line.Text)
	default:
		return v, s.passOver(line)
	}
	s.announceTitles()
	if err != nil && !errors.Is(err, errNoVector) && !errors.Is(err, errNoOp) && !strings.Contains(text, "->") {
		err = withTitleAdvice(err, text)
	}
	return v, err
}

func (s *state) startsTable(text string) bool {
	if len(s.titles) > 0 && followsHeader(s.titles[len(s.titles)-1].Text, text) {
		return true
	}
	return isRow(text, s.Columns)
}

func (s *state) openTable(row string) (v Vector, err error) {
	above := make([]string, len(s.titles))
	for i, title := range s.titles {
		above[i] = title.Text
	}
	if s.table, err = newTable(s.File, above, s.comment, row); err != nil {
		return v, err
	}
	s.titles = slices.DeleteFunc(s.titles, func(title source.Line) bool { return title.Text == s.table.header })
	return s.table.read(row)
}

func (s *state) passOver(line source.Line) error {
	switch {
	case len(s.titles) == maxTitleLines:
		return errEmpty
	case !strings.Contains(line.Text, "->"):
		s.titles = append(s.titles, line)
		return errNoVector
	case s.Columns != nil:
		return fmt.Errorf("%.40q is no row of hex, which is what --columns is for", line.Text)
	}
	return withTitleAdvice(fmt.Errorf("%.40q is like a vector, but names no format", line.Text), line.Text)
}

// announceTitles waits for the first vector, which shows whether a line above it was a header.
func (s *state) announceTitles() {
	for _, line := range s.titles {
		if s.Title != nil && !isFPgenHeader(strings.TrimSpace(line.Text)) {
			s.Title(line)
		}
	}
	s.titles = nil
}

// withTitleAdvice says how to mark a title, if the line could be one: it has a word, and at most one long number.
func withTitleAdvice(err error, text string) error {
	words, numbers := 0, 0
	for _, field := range looseFields(text) {
		if digits := bareDigits(field); isHex(digits) && len(digits) > 3 {
			numbers++
		} else if !isHex(digits) && wordPattern.MatchString(field) {
			words++
		}
	}
	if words == 0 || numbers > 1 {
		return err
	}
	return fmt.Errorf("%w; if the line is a title, start it with #", err)
}

var wordPattern = regexp.MustCompile(`^\pL{2,}[:.]?$`)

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
