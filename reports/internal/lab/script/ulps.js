// Measures the gates' result against the exact answer, in units in the last place. No result comes from here.
import { bitLength, finite, magnitudeOf, shifted } from "./value.js";
import { exactText } from "./text.js";

// Past binary128's exponents, exact fractions take too long.
const mostExponent = 20_000;
const rootBits = 400, answerDigits = 40, errorDigits = 3;

// A fraction is a pair of BigInts, of which the second is positive.
const plus = ([a, b], [c, d]) => (b === d ? [a + c, b] : b % d === 0n ? [a + c * (b / d), b] : [a * d + c * b, b * d]);
const times = ([a, b], [c, d]) => [a * c, b * d];
const negated = ([a, b]) => [-a, b];
const over = ([a, b], [c, d]) => (c === 0n ? null : c < 0n ? [-a * d, -b * c] : [a * d, b * c]);

function fractionOf({ negative, coefficient, radix, exponent }) {
  const power = BigInt(radix) ** BigInt(Math.abs(exponent)), n = negative ? -coefficient : coefficient;
  return exponent >= 0 ? [n * power, 1n] : [n, power];
}

// An irrational root comes out as the middle of a very short interval that holds it.
function squareRoot([a, b]) {
  if (a <= 0n) return a === 0n ? [0n, 1n] : null;
  const square = shifted(a * b, 2 * rootBits);
  let root = shifted(1n, (bitLength(square) >> 1) + 1);
  for (let next; (next = (root + square / root) >> 1n) < root;) root = next;
  return [2n * root + (root * root === square ? 0n : 1n), shifted(b, rootBits + 1)];
}

// The operands are a0.. b0.. c, and then perhaps two scales.
function dotProduct(operands, terms) {
  const [c, ...scales] = operands.slice(2 * terms);
  const products = operands.slice(0, terms).map((a, i) => times(a, operands[terms + i]));
  return plus(scales.reduce(times, products.reduce(plus)), c);
}

const exactAnswers = {
  add: plus, sub: (a, b) => plus(a, negated(b)), mul: times, div: over, sqrt: squareRoot,
  fma: (a, b, c) => plus(times(a, b), c), fmsub: (a, b, c) => plus(times(a, b), negated(c)),
  fnmsub: (a, b, c) => plus(negated(times(a, b)), c), fnmadd: (a, b, c) => negated(plus(times(a, b), c)),
  times_ten: (a) => times(a, [10n, 1n]), tenth: (a) => times(a, [1n, 10n]),
};
const conversion = /^(to_b?f\d+|from_(f|u?i)\d+|from_cell|pack)$/;

function exactAnswer({ name, terms }, operands) {
  if (terms) return dotProduct(operands, terms);
  return conversion.test(name) ? operands[0] : exactAnswers[name]?.(...operands);
}

// Returns the leading decimal digits of a fraction, with a 1 after them if any were dropped.
function leadingDigits([a, b], digits) {
  const places = digits + 2 - Math.floor((bitLength(magnitudeOf(a)) - bitLength(b)) * Math.log10(2));
  const [n, d] = times([magnitudeOf(a), b], fractionOf(finite(false, 1n, places, 10)));
  return finite(a < 0n, (n / d) * 10n + (n % d === 0n ? 0n : 1n), -places - 1, 10);
}

// It is empty where there is nothing to measure.
export function errorSentence(operation, operands, format, word) {
  const result = format.value(word);
  if ([...operands, result].some(({ kind, exponent }) => kind !== "finite" || Math.abs(exponent) > mostExponent)) return "";
  const exact = exactAnswer(operation, operands.map(fractionOf));
  if (!exact) return "";
  const error = plus(fractionOf(result), negated(exact));
  if (error[0] === 0n) return "The result is exact.";
  const shown = Math.min(answerDigits, String(result.coefficient).length + 6);
  const sentence = `The exact answer is ${exactText(leadingDigits(exact, answerDigits), shown, shown)}.`.replace("….", "…");
  // With no subnormals, zero has no last place.
  if (result.coefficient === 0n && !format.subnormals) return sentence;
  const ulps = over([magnitudeOf(error[0]), error[1]], fractionOf(finite(false, 1n, result.exponent, result.radix)));
  const size = exactText(leadingDigits(ulps, 2 * errorDigits), errorDigits, 2 * errorDigits);
  return `${sentence} The result is ${size} ulp ${error[0] > 0n ? "above" : "below"} it. An ulp is a unit in the result's last place.`;
}
