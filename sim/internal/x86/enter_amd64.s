#include "textflag.h"

// The generated code uses no stack, and returns straight to the caller of enter.
TEXT ·enter(SB), NOSPLIT, $0-40
	MOVQ code+0(FP), AX
	MOVQ frame+8(FP), DI
	MOVQ columns+16(FP), SI
	MOVQ skip+24(FP), DX
	MOVQ bytes+32(FP), R15
	JMP  AX
