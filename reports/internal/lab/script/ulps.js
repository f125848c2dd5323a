// Measures the gates' result against the exact answer, in the words of eval --explain. No result comes from here.
import { decimalText, fractionOf, negated, over, power, remainder, squareRoot, sumOf, times, topPlace, wholeFraction } from "./fraction.js";

const fullDigits = 40, spareDigits = 5, ulpDigits = 4, shortPlaces = 10;

const product = (a, b) => [times(a, b)];
const quotient = (a, b) => b.n !== 0n && [over(a, b)];

// Each gives the terms whose sum is the exact answer, or false if that is no finite number.
const exactTerms = {
  add: (a, b) => [a, b], sub: (a, b) => [a, negated(b)], mul: product, imul: product, div: quotient, idiv: quotient,
  fma: (a, b, c) => [times(a, b), c], fmsub: (a, b, c) => [times(a, b), negated(c)],
  fnmsub: (a, b, c) => [negated(times(a, b)), c], fnmadd: (a, b, c) => [negated(times(a, b)), negated(c)],
  times_ten: (a) => product(a, wholeFraction(10n)), tenth: (a) => quotient(a, wholeFraction(10n)),
  rem: (a, b) => b.n !== 0n && [remainder(a, b)], sqrt: (a) => a.n >= 0n && [squareRoot(a)],
};
// These stand for the same number as their operand, as nearly as they can.
const conversion = /^((to|from)_(?!bytes).*|int_.*|round|fint|pack|normalize)$/;

function termsOf({ name, terms }, operands) {
  if (!terms) return conversion.test(name) ? operands : exactTerms[name]?.(...operands);
  // A dot product's operands are a0.. b0.. c, and then perhaps two scales.
  const [c, ...scales] = operands.slice(2 * terms);
  return [c, ...operands.slice(0, terms).map((a, i) => [a, operands[terms + i], ...scales].reduce(times))];
}

// The exponent of an ulp of the result's format, at the exact answer.
function lastPlace(operation, format, exact) {
  const { radix, digits } = format.grid, least = ["round", "fint"].includes(operation.name) ? 0 : format.grid.least;
  return exact.n === 0n ? least : Math.max(Math.min(topPlace(exact, radix), format.maxExponent) + 1 - digits, least);
}

// The result is null if there is none. The sentence is empty where there is no exact answer.
export function errorSentence(operation, operands, format, result, isScaledByTrap) {
  const terms = operands.every(({ kind }) => kind === "finite") && termsOf(operation, operands.map(fractionOf));
  if (!terms) return "";
  const { radix, digits } = format.grid;
  const written = (x) => decimalText(x, fullDigits, (radix === 2 ? Math.floor((digits * 3) / 10) + 1 : digits) + spareDigits);
  const exact = sumOf(terms), opening = `The exact answer is ${written(exact)}`;
  if (result?.kind !== "finite") return `${opening}, but the result is no finite number, so the error has no size.`;
  if (isScaledByTrap) return `${opening}, but the trap hands over a scaled result, which is not to be compared with it.`;
  const place = lastPlace(operation, format, exact), ulp = power(radix, place);
  const error = over(negated(sumOf([...terms, negated(fractionOf(result))])), ulp);
  if (error.n === 0n) return `${opening}, and so is the result: the error is 0 ulp.`;
  const size = `${radix}^${place}` + (Math.abs(place) <= shortPlaces ? ` = ${decimalText(ulp, fullDigits, fullDigits)}` : "");
  return `${opening} and the result is ${written(fractionOf(result))}, where an ulp (a unit in the last place) is ${size}: ` +
    `the error is ${decimalText(error, 2 * ulpDigits, ulpDigits)} ulp.`;
}
