package source

import "fmt"

// Error is a fault at a place in a text file.
type Error struct {
	Name   string
	Line   int // from 1; 0 for the file as a whole
	Column int // in characters, from 1; 0 for the line as a whole
	Err    error
}

// Error returns name:line:column: cause, less the parts that are 0.
func (e *Error) Error() string {
	switch {
	case e.Line == 0:
		return fmt.Sprintf("%s: %v", e.Name, e.Err)
	case e.Column == 0:
		return fmt.Sprintf("%s:%d: %v", e.Name, e.Line, e.Err)
	}
	return fmt.Sprintf("%s:%d:%d: %v", e.Name, e.Line, e.Column, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }
