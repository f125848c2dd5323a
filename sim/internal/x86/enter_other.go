//go:build !amd64

package x86

func enter(*byte, *uint64, *[]uint64, int, *uint8) { panic("x86 code on another processor") }
