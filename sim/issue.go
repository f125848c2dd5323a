package sim

// Issue is an instruction of a program, in a cycle in which it is next to start. A
// run that reports issues does so after its observers have seen that cycle.
type Issue struct {
	// Line is in the user's file. Caption is the statement, which may be a library's, as waveforms show it.
	Line    int
	Caption string
	// Opens is set for the first instruction of each turn of a statement.
	Opens bool
	// Name is that of the operation, or else move, read, status, or processor for one that the host does alone.
	Name string
	// Stall is why the instruction waits, or is empty if it starts.
	Stall string
	// Printed counts the lines that the program printed before the instruction. The host runs ahead, and may have printed more.
	Printed int64
}
