//go:build !amd64

package x86

func enter(*byte, *uint64, *[]uint64, int) { panic("x86 code on another processor") }
