package control

import "github.com/fpusim/fpusim/control/internal/decimal"

func init() { families = append(families, decimal.Family{}) }
