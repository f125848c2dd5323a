package rtl

import (
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/rtl/internal/word"
)

// A bundle is a Bit, a Bus, or a struct or array of bundles. Go's constraints
// cannot say so, which is why the functions that take one accept any type.

// Choose returns one of two bundles: Bits, Buses, or structs or arrays of them.
func Choose[T any](condition Bit, whenHigh, whenLow T) T {
	return zipBundles(condition.owner, "Choose", whenHigh, whenLow, func(high, low Bit) Bit { return mux(condition, high, low) },
		func(gates, high, low Bus) Bus { return gates.as(word.Mux, high, low, condition.Bus()) })
}

// When returns the bundle where the condition is high, and zeros elsewhere.
func When[T any](condition Bit, value T) T {
	return zipBundles(condition.owner, "When", value, value, func(bit, _ Bit) Bit { return bit.And(condition) },
		func(gates, high, _ Bus) Bus { return gates.as(word.Mux, high, Zeros(high.Width()), condition.Bus()) })
}

// Merge ORs bundles together. With [When], it selects by one-hot conditions.
func Merge[T any](values ...T) T {
	switch len(values) {
	case 0:
		(*Module)(nil).fail("Merge needs at least one value")
	case 1:
		return values[0]
	}
	half := len(values) / 2
	return zipBundles(nil, "Merge", Merge(values[:half]...), Merge(values[half:]...), Bit.Or,
		func(gates, a, b Bus) Bus { return gates.as(word.Or, a, b) })
}

// field is one Bit or Bus of a bundle. Its path is empty or like "_sign".
type field struct {
	path string
	bus  Bus
}

// zipBundles combines two bundles bit by bit. In a recording, record makes one operation of each field's gates.
func zipBundles[T any](m *Module, what string, a, b T, combine func(a, b Bit) Bit, record func(gates, a, b Bus) Bus) T {
	others := flatten(m, b)
	return mapBundle(m, a, func(f field) Bus {
		other := others[0].bus
		others = others[1:]
		if m != nil && other.Width() != f.bus.Width() {
			m.failWidths(what+f.path, f.bus.Width(), other.Width())
			return f.bus
		}
		gates := zip(what+f.path, f.bus, other, combine)
		owner := gates.owner()
		if owner == nil || owner.recorder == nil {
			return gates
		}
		result := record(gates, f.bus, other)
		owner.recorder.hints.noteField(f.path, owner.nets(result), owner.nets(f.bus), owner.nets(other))
		return result
	})
}

func flatten[T any](m *Module, bundle T) (fields []field) {
	mapBundle(m, bundle, func(f field) Bus {
		fields = append(fields, f)
		return f.bus
	})
	return fields
}

// mapBundle returns a copy of a bundle with each of its fields replaced.
func mapBundle[T any](m *Module, bundle T, replace func(field) Bus) T {
	var walk func(v reflect.Value, path string)
	walk = func(v reflect.Value, path string) {
		if !v.CanSet() {
			m.fail("%v: export the field %s, or it cannot be wired", reflect.TypeFor[T](), path[1:])
			return
		}
		switch leaf := v.Addr().Interface().(type) {
		case *Bit:
			*leaf = replace(field{path, leaf.Bus()}).bits[0]
			return
		case *Bus:
			*leaf = replace(field{path, *leaf})
			return
		}
		switch v.Kind() {
		case reflect.Struct:
			for i := range v.NumField() {
				walk(v.Field(i), path+fieldPath(v.Type().Field(i)))
			}
		case reflect.Array:
			for i := range v.Len() {
				walk(v.Index(i), path+"_"+strconv.Itoa(i))
			}
		default:
			m.fail("%v is not hardware; use a Bit, a Bus, or a struct or array of them", v.Type())
		}
	}
	walk(reflect.ValueOf(&bundle).Elem(), "")
	return bundle
}

var wordStart = regexp.MustCompile(`([a-z0-9])([A-Z][a-z])`)

// fieldPath turns DivideByZero into _divide_by_zero, and leaves NaN one word.
func fieldPath(f reflect.StructField) string {
	if f.Anonymous && f.IsExported() {
		return ""
	}
	return "_" + snakeCase(f.Name)
}

func snakeCase(name string) string {
	// Twice, because the matches in a word of two letters overlap.
	return strings.ToLower(wordStart.ReplaceAllString(wordStart.ReplaceAllString(name, "${1}_$2"), "${1}_$2"))
}
