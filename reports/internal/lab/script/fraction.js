// Exact arithmetic, for measuring a result. A fraction is n / d * 2^twos, with d positive. The power stands
// apart, since one of Jones's would fill 256 MB. It is rough if something beyond the working precision was left out.
import { bitLength, magnitudeOf, shifted } from "./value.js";
import { signedText, withPoint } from "./text.js";

// Far more than any format tells apart.
const workingBits = 1024;
// Powers of two up to this are written in decimal. It covers binary128 and decimal128.
const plainBits = 21_000;

export const wholeFraction = (n) => ({ n, d: 1n, twos: 0, isRough: false });
export const times = (x, y) => ({ n: x.n * y.n, d: x.d * y.d, twos: x.twos + y.twos, isRough: x.isRough || y.isRough });
export const negated = (x) => ({ ...x, n: -x.n });
export const over = (x, y) => times(x, { ...y, n: y.n < 0n ? -y.d : y.d, d: magnitudeOf(y.n), twos: -y.twos });

export function power(radix, exponent) {
  const fives = radix === 10 ? 5n ** BigInt(Math.abs(exponent)) : 1n;
  return { ...wholeFraction(exponent < 0 ? 1n : fives), d: exponent < 0 ? fives : 1n, twos: exponent };
}

export function fractionOf({ negative, coefficient, radix, exponent }) {
  return times(wholeFraction(negative ? -coefficient : coefficient), power(radix, exponent));
}

// Returns the numerator and the denominator of a magnitude of modest size.
const integersOf = (x) => [shifted(magnitudeOf(x.n), Math.max(x.twos, 0)), shifted(x.d, Math.max(-x.twos, 0))];

// The exponent of the leading digit of a fraction that is not zero.
export function topPlace(x, radix) {
  for (let top = Math.floor((x.twos + bitLength(magnitudeOf(x.n)) - bitLength(x.d)) / Math.log2(radix)) + 1; ; top--) {
    const [n, d] = integersOf(over(x, power(radix, top)));
    if (n >= d) return top;
  }
}

// Returns the numerators of two fractions over one denominator, and the fraction that they count.
function aligned(x, y) {
  const twos = Math.min(x.twos, y.twos);
  return [shifted(x.n * y.d, x.twos - twos), shifted(y.n * x.d, y.twos - twos), { n: 1n, d: x.d * y.d, twos, isRough: x.isRough || y.isRough }];
}

// Adds from the greatest term down, and so can leave out what is too small to show even after others have cancelled.
export function sumOf(terms) {
  const bySize = terms.filter((term) => term.n !== 0n).map((term) => ({ term, top: topPlace(term, 2) })).sort((one, other) => other.top - one.top);
  return bySize.reduce((total, { term, top }) => {
    if (total.n === 0n) return { ...term, isRough: total.isRough || term.isRough };
    if (topPlace(total, 2) - top > workingBits) return { ...total, isRough: true };
    const [a, b, unit] = aligned(total, term);
    return { ...unit, n: a + b };
  }, wholeFraction(0n));
}

export function squareRoot(x) {
  if (x.n === 0n) return x;
  const scale = workingBits + bitLength(x.d), isOdd = Math.abs(x.twos % 2), square = shifted(x.n * x.d, 2 * scale + isOdd);
  let root = shifted(1n, (bitLength(square) >> 1) + 1);
  for (let next; (next = (root + square / root) >> 1n) < root;) root = next;
  return { n: root, d: x.d, twos: (x.twos - isOdd) / 2 - scale, isRough: root * root !== square };
}

// IEEE 754's remainder, whose quotient is rounded to nearest even.
export function remainder(x, y) {
  const [a, b, unit] = aligned(x, y), divisor = magnitudeOf(b), quotient = magnitudeOf(a) / divisor;
  let rest = magnitudeOf(a) - quotient * divisor;
  if (2n * rest + (quotient & 1n) > divisor) rest -= divisor;
  return { ...unit, n: a < 0n ? -rest : rest };
}

// Writes a fraction in decimal: in full if it has no more digits than most, and else the first few.
export function decimalText(x, most, few) {
  if (x.n <= 0n) return x.n === 0n ? "0" : "-" + decimalText(negated(x), most, few);
  const topTwo = topPlace(x, 2);
  if (Math.abs(topTwo) > plainBits) return `${decimalText(over(x, power(2, topTwo)), most, few)} × 2^${topTwo}`;
  const top = topPlace(x, 10), [n, d] = integersOf(over(x, power(10, top + 1 - Math.max(most, few))));
  const [digits, more] = n % d === 0n && !x.isRough ? [String(n / d).replace(/0+$/, ""), ""] : [String(n / d).slice(0, few), "..."];
  if (top < -6 || top > 20 || (more && top + 1 >= digits.length)) return `${withPoint(digits, 1)}${more}e${signedText(top)}`;
  return (top < 0 ? "0." + "0".repeat(-top - 1) + digits : withPoint(digits.padEnd(top + 1, "0"), top + 1)) + more;
}
