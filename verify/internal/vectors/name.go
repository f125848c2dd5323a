package vectors

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

// A file's name is not written for us, so a word in it may mean something else than a format or a mode.
var (
	// everydayFormat is the names that people also use loosely, as in float_add.tv for any format.
	everydayFormat = regexp.MustCompile(`^(half|single|double|quad|float\d*|fp\d+)$`)
	// everydayMode is the names that may describe the cases, as in signed_zero or max_values.
	everydayMode = regexp.MustCompile(`^(nearest|zero|down|up|away|min|max|odd)$`)
	// besideMode is the words that may stand next to one of those without changing its sense.
	besideMode = regexp.MustCompile(`^(|.*\d.*|r|rm|mode|round(ed|ing)?|to|towards?|ties|(not)?exact|tininess.*|level|test(s|float)?|vectors)$`)
)

func plainName(path string) string {
	return strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".gz")
}

func wordsOf(path string) []string {
	return strings.FieldsFunc(plainName(path), func(r rune) bool { return strings.ContainsRune("._- ()", r) })
}

// SpellingOf returns the word for a format in a file's name, or else the format's own name.
func SpellingOf(f format.Format, path string) string {
	for _, word := range wordsOf(path) {
		if named, err := format.Named(word); err == nil && named == f {
			return word
		}
	}
	return f.Name()
}

// templateOf returns what a file's name and the options say of all its rows, and whether that includes the operation.
func templateOf(file File) (v Vector, hasOp bool) {
	name, words := plainName(file.Name), wordsOf(file.Name)
	v, rest, hasOp := functionIn(words, file, false)
	if !hasOp && file.Op == nil {
		v, rest, hasOp = functionIn(words, file, true)
	}
	if !hasOp && (file.Op == nil || file.NameWins && GPUOf(file.Name) != "") && file.holdsDots() {
		v.Case.Op, hasOp = format.Dot, true
	}
	if !hasOp && file.Op != nil { // as in min.csv, with --op min
		rest = blanked(rest, file.Op.String())
	}
	if file.Op != nil && (!hasOp || !file.NameWins) {
		v.Case.Op, hasOp = *file.Op, true
	}
	if extension := strings.TrimPrefix(filepath.Ext(name), "."); !isModeName(extension) {
		rest = blanked(rest, extension)
	}
	switch name := modeIn(rest); {
	case file.Mode != nil && (name == "" || !file.NameWins):
		v.Case.Mode, v.ModeFrom = *file.Mode, FromOption
	case name != "":
		_ = v.setMode(name) // modeIn has tried it
		v.ModeFrom = FromName
	default: // as testfloat_gen does
		v.Case.Mode, v.ModeFrom = format.NearestEven, Assumed
	}
	v.Bare = true
	return v, hasOp
}

// blanked empties a word whose meaning is known. Its place stays, so that the words around it do not become neighbours.
func blanked(words []string, known string) []string {
	words = slices.Clone(words)
	for i := range words {
		if words[i] == known {
			words[i] = ""
		}
	}
	return words
}

// functionIn finds a name such as f32_mulAdd, f64_to_i32 or i32_to_f16 among the words of a file's name, or
// with everyday set, one such as double_add. It returns the other words, since min and max are modes as well as operations.
func functionIn(words []string, file File, everyday bool) (v Vector, rest []string, found bool) {
	named := func(word string) (format.Format, bool) {
		f, err := format.Named(word)
		return f, err == nil && (everyday || !everydayFormat.MatchString(word))
	}
	for i := range words {
		for end := min(i+3, len(words)); end > i+1; end-- {
			if v, found = function(words[i:end], file, named); found {
				return v, slices.Concat(words[:i], []string{""}, words[end:]), true
			}
		}
	}
	return Vector{Format: file.Format}, words, false
}

func function(words []string, file File, named func(string) (format.Format, bool)) (Vector, bool) {
	f, hasFormat := named(words[0])
	op, noOp := format.ParseOp(strings.Join(words[1:], "_"))
	if len(words) == 3 && words[1] == "to" {
		// A conversion is the target's to do if its source is no format or lacks that
		// conversion, or if the target is under test and --op asks for the target's.
		target, hasTarget := named(words[2])
		from, noFrom := format.ParseOp("from_" + words[0])
		asked := file.Op != nil && *file.Op == from
		if hasTarget && noFrom == nil && (!hasFormat || noOp != nil || target == file.Format && asked) {
			return Vector{Format: target, Case: format.Case{Op: from}}, true
		}
	}
	return Vector{Format: f, Case: format.Case{Op: op}}, hasFormat && noOp == nil
}

// modeIn returns the last name of a mode among the words, if there is one. A name such
// as rne, which can mean nothing else, goes before a plain word such as zero.
func modeIn(words []string) (name string) {
	fitsMode := func(i int) bool { return i < 0 || i == len(words) || besideMode.MatchString(words[i]) }
	for i := len(words) - 1; i >= 0; i-- {
		found := words[i]
		if i > 0 && isModeName(words[i-1]+"_"+found) {
			i--
			found = words[i] + "_" + found
		}
		switch {
		case !isModeName(found):
		case everydayMode.MatchString(found) && (!fitsMode(i-1) || !fitsMode(i+1)):
		case found[0] == 'r':
			return found
		case name == "":
			name = found
		}
	}
	return name
}

func isModeName(name string) bool { return new(Vector).setMode(name) == nil }

func (v *Vector) setMode(name string) (err error) {
	v.Case.Mode, err = format.ParseRounding(name)
	return err
}
