package control_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
)

// claim is what a result says of the true value.
type claim string

const (
	aNumber   claim = "a number"
	undefined claim = "undefined"
)

// meanings gives the words of a small format the real values that they may stand for.
//
// At witnessBits every sum and product of them is exact, and no quotient or
// root is rounded onto or past an end of the range.
type meanings struct {
	format.Enhanced
	smallest, largest *big.Float
	words             []format.Word
	witnesses         map[format.Word][]*big.Float
	said              map[format.Word]claim
}

const witnessBits = 256

func newReal() *big.Float { return new(big.Float).SetPrec(witnessBits) }

func realOf(v format.Value) *big.Float {
	x := newReal().SetInf(false)
	if v.Class == format.Finite {
		x.SetMantExp(x.SetInt(v.Coefficient), int(v.Exponent))
	}
	return signed(x, v.Negative)
}

func signed(x *big.Float, negative bool) *big.Float {
	if negative {
		return newReal().Neg(x)
	}
	return x
}

// meaningsOf stands two witnesses in for each symbol, one very near each end of
// its range. The operations are monotonic, so these reach all that the range does.
func meaningsOf(f format.Enhanced) meanings {
	largest, _ := f.Parse("1e99", format.TowardZero)
	m := meanings{Enhanced: f, smallest: realOf(f.Value(format.Word{1})), largest: realOf(f.Value(largest)), witnesses: map[format.Word][]*big.Float{}, said: map[format.Word]claim{}}
	factors := map[format.Symbol][]float64{format.OV: {1 + 0x1p-30, 0x1p60}, format.UN: {1 - 0x1p-30, 0x1p-45}}
	ends := map[format.Symbol]*big.Float{format.OV: m.largest, format.UN: m.smallest}
	for bits := range uint64(1) << f.Width() {
		word := format.Word{bits}
		v := f.Value(word)
		m.said[word] = claim(f.Text(word))
		if v.Class == format.Finite || v.Class == format.Infinite {
			m.witnesses[word] = []*big.Float{realOf(v)}
		}
		for _, factor := range factors[v.Symbol] {
			m.witnesses[word] = append(m.witnesses[word], signed(newReal().Mul(ends[v.Symbol], big.NewFloat(factor)), v.Negative))
		}
		if m.witnesses[word] != nil {
			m.words = append(m.words, word)
		}
	}
	return m
}

var realOperations = map[format.Op]func(x []*big.Float) *big.Float{
	format.Add:  func(x []*big.Float) *big.Float { return newReal().Add(x[0], x[1]) },
	format.Sub:  func(x []*big.Float) *big.Float { return newReal().Sub(x[0], x[1]) },
	format.Mul:  func(x []*big.Float) *big.Float { return newReal().Mul(x[0], x[1]) },
	format.Div:  func(x []*big.Float) *big.Float { return newReal().Quo(x[0], x[1]) },
	format.Sqrt: func(x []*big.Float) *big.Float { return newReal().Sqrt(x[0]) },
	format.FMA:  func(x []*big.Float) *big.Float { return newReal().Add(newReal().Mul(x[0], x[1]), x[2]) },
}

// truth names the result of an operation on real values.
func (m meanings) truth(op format.Op, x []*big.Float) (named claim) {
	defer func() {
		if _, isNaN := recover().(big.ErrNaN); isNaN {
			named = undefined
		}
	}()
	y := realOperations[op](x)
	sign, magnitude := map[bool]claim{true: "-"}[y.Signbit()], newReal().Abs(y)
	switch {
	case y.Sign() == 0:
		return "0"
	case y.IsInf():
		return sign + "inf"
	case magnitude.Cmp(m.largest) > 0:
		return sign + "OV"
	case magnitude.Cmp(m.smallest) < 0:
		return sign + "UN"
	}
	return aNumber
}

// truths lists the different things that a case may truly give.
func (m meanings) truths(c format.Case, chosen []*big.Float) (all []claim) {
	if len(chosen) == c.Op.Arity() {
		return []claim{m.truth(c.Op, chosen)}
	}
	for _, x := range m.witnesses[c.Operands[len(chosen)]] {
		all = append(all, m.truths(c, append(chosen, x))...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (m meanings) isSymbolic(c format.Case) bool {
	return slices.ContainsFunc(c.Operands[:], func(word format.Word) bool { return len(m.witnesses[word]) > 1 })
}

// cases lists all operands of an operation, or for fma all with a symbol among them.
func (m meanings) cases(op format.Op) []format.Case {
	cases := []format.Case{{Op: op}}
	for i := range op.Arity() {
		var longer []format.Case
		for _, c := range cases {
			for _, c.Operands[i] = range m.words {
				if i < 2 || m.isSymbolic(c) {
					longer = append(longer, c)
				}
			}
		}
		cases = longer
	}
	return cases
}

// isSound judges a result. In a directed mode, IEEE's infinity and zero also stand as bounds.
func (m meanings) isSound(mode format.Rounding, result sim.Result, truths []claim) bool {
	said, isBound := m.said[result.Result], result.Flags&format.Inexact != 0 && mode != format.NearestEven && mode != format.NearestAway
	switch said {
	case "INDET":
		return len(truths) > 1 || truths[0] == undefined || truths[0] == aNumber
	case "OV", "-OV", "UN", "-UN":
		return slices.Equal(truths, []claim{said})
	case "inf", "-inf":
		return isBound || slices.Equal(truths, []claim{said})
	case "0", "-0":
		return isBound || slices.Equal(truths, []claim{"0"})
	}
	return !slices.Contains(truths, undefined)
}

func TestNoSymbolIsFalseAndNoneNeedlesslyIndeterminate(t *testing.T) {
	t.Parallel()
	for name, ops := range map[string][]format.Op{
		"e3m4": {format.Add, format.Sub, format.Mul, format.Div, format.Sqrt},
		"e2m4": {format.FMA},
	} {
		unit := build(t, name+":symbols=enhanced,ops=add+sub+mul+div+sqrt+fma")
		m, batch, seen := meaningsOf(unit.Spec.Format().(format.Enhanced)), newBatch(t, unit), map[claim]bool{}
		for _, op := range ops {
			cases := m.cases(op)
			truths := make([][]claim, len(cases))
			for i, c := range cases {
				truths[i] = m.truths(c, nil)
			}
			for _, mode := range format.Roundings() {
				for i := range cases {
					cases[i].Mode = mode
				}
				for i, result := range run(t, batch, cases) {
					seen[m.said[result.Result]] = true
					if x := cases[i].Operands; !m.isSound(mode, result, truths[i]) {
						t.Fatalf("%s: %v %s %s %s, %v, gives %s, but truly %v", name, op, m.said[x[0]], m.said[x[1]], m.said[x[2]], mode, m.said[result.Result], truths[i])
					}
				}
			}
		}
		if !seen["OV"] || !seen["-UN"] || !seen["INDET"] {
			t.Errorf("%s gave only %v", name, seen)
		}
	}
}

func TestSymbolsLeaveOrdinaryArithmeticAlone(t *testing.T) {
	t.Parallel()
	plain, enhanced := build(t, "e3m4"), build(t, "e3m4:symbols=enhanced")
	m, plainBatch, enhancedBatch := meaningsOf(enhanced.Spec.Format().(format.Enhanced)), newBatch(t, plain), newBatch(t, enhanced)
	for _, op := range plain.Spec.Ops() {
		cases := cornerCases(t, plain.Spec, op, 2000)
		if slices.Contains([]format.Op{format.Add, format.Sub, format.Mul, format.Div}, op) {
			cases = append(cases, m.cases(op)...)
		}
		isNaN := func(f format.Format) func(format.Word) bool {
			return func(word format.Word) bool { return f.Value(word).Class >= format.QuietNaN }
		}
		cases = slices.DeleteFunc(cases, func(c format.Case) bool { return slices.ContainsFunc(c.Operands[:], isNaN(op.Operand(m.Plain))) })
		compared, to := 0, op.Result(m.Plain)
		wanted, results := run(t, plainBatch, cases), run(t, enhancedBatch, cases)
		for i, want := range wanted {
			vanished := want.Flags&format.Underflow != 0 && to.Value(want.Result).Coefficient.Sign() == 0
			if want.Flags&format.Overflow != 0 || vanished || isNaN(to)(want.Result) {
				want.Result = results[i].Result
			} else {
				compared++
			}
			if results[i] != want {
				t.Fatalf("%+v: got %+v, but the plain unit %+v", cases[i], results[i], want)
			}
		}
		if compared == 0 {
			t.Errorf("no result of %v was in range", op)
		}
	}
}

func TestSymbolsAgreeWithTheReference(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"e2m4:traps=on", "binary16:small", "binary16:fast,traps=on", "binary32:traps=on,tininess=before"} {
		checkCorners(t, name+",symbols=enhanced", 60)
	}
}

func TestSymbolsNeedNoModeToBeOffered(t *testing.T) {
	t.Parallel()
	for _, items := range []string{"rounding=rne", "fast,rounding=rtz", "small,rounding=rup+rmm", "fast,rounding=rdn+rne"} {
		checkCorners(t, "e4m4:symbols=enhanced,ops=add+mul+div+fma+round,"+items, 200)
	}
}
