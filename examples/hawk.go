package examples

import "embed"

// Hawk holds the bundled Hawk programs, in hawk/. A file's first line sums it up.
//
//go:embed hawk
var Hawk embed.FS
