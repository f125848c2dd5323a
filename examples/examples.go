// Package examples holds the files that are built into fpusim.
package examples

import "embed"

// Files holds the bundled scenarios in scenarios/, and in routines/ the
// libraries that a scenario can use. A file's first line sums it up.
//
//go:embed scenarios routines
var Files embed.FS
