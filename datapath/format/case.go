package format

// Case is one operation with all that decides its outcome.
type Case struct {
	Op       Op
	Mode     Rounding
	Traps    Flags // the exceptions whose traps are enabled
	Operands [3]Word
}

// Outcome is what an operation gives.
type Outcome struct {
	Result   Word
	Flags    Flags
	NoResult bool // an invalid operation was trapped; Result means nothing
}
