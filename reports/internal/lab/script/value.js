// Exact numbers, as datapath/format has them. A value has a kind (finite, infinite, nan or snan) and
// a sign, and if finite its magnitude is coefficient * radix^exponent. Words and coefficients are BigInts.

// Higher powers of five keep only roughBits. No tie lies that far out, so 1e999999999 is quick and rounds alike.
const exactPowers = 150_000;
const roughBits = 2048;

export const shifted = (n, places) => n << BigInt(places);
export const ones = (count) => shifted(1n, count) - 1n;
export const bitsAt = (word, low, width) => shifted(word, -low) & ones(width);
export const isSet = (word, bit) => bitsAt(word, bit, 1) === 1n;
export const magnitudeOf = (n) => (n < 0n ? -n : n);
export const binaryDigits = (word, width) => word.toString(2).padStart(width, "0");
export const hexText = (word, width) => "0x" + word.toString(16).padStart(Math.ceil(width / 4), "0");

export function bitLength(n) {
  const digits = n.toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0], 16));
}

export function finite(negative, coefficient, exponent = 0, radix = 2) {
  return { kind: "finite", negative, coefficient, exponent, radix };
}

export const special = (kind, negative) => ({ ...finite(negative, 0n), kind });
export const isZero = (value) => value.kind === "finite" && value.coefficient === 0n;

// A cut is a magnitude cut off to an integer: half is the first bit dropped, and sticky stands for the rest.
export const isExact = (cut) => !cut.half && !cut.sticky;

const nearestEven = (cut) => cut.half && (cut.sticky || isSet(cut.whole, 0));
const roundsAway = {
  rne: nearestEven,
  rtz: () => false,
  rdn: (cut, negative) => !isExact(cut) && negative,
  rup: (cut, negative) => !isExact(cut) && !negative,
  rmm: (cut) => cut.half,
  odd: (cut) => !isExact(cut) && !isSet(cut.whole, 0),
  stochastic: nearestEven,
};

export const rounded = (cut, mode, negative) => cut.whole + (roundsAway[mode](cut, negative) ? 1n : 0n);

// Returns 5^n as power * 2^shift.
function powerOfFive(n) {
  let power = 1n, shift = 0;
  for (const digit of n.toString(2)) {
    power *= power * (digit === "1" ? 5n : 1n);
    shift *= 2;
    const excess = n > exactPowers ? Math.max(bitLength(power) - roughBits, 0) : 0;
    power = shifted(power, -excess);
    shift += excess;
  }
  return { power, shift };
}

// Cuts the magnitude times 2^twos * 5^fives, which must be of a modest size.
export function scaled(value, twos, fives) {
  if (value.radix === 10) fives += value.exponent;
  const { power, shift } = powerOfFive(Math.abs(fives));
  let [numerator, denominator] = fives >= 0 ? [value.coefficient * power, 1n] : [value.coefficient, power];
  twos += value.exponent + 1 + Math.sign(fives) * shift; // the extra place holds the half
  if (twos < -bitLength(numerator)) return { whole: 0n, half: false, sticky: numerator !== 0n };
  numerator = shifted(numerator, Math.max(twos, 0));
  denominator = shifted(denominator, Math.max(-twos, 0));
  const doubled = numerator / denominator;
  return { whole: doubled >> 1n, half: isSet(doubled, 0), sticky: doubled * denominator !== numerator };
}

const roughLog2 = (value) => bitLength(value.coefficient) + value.exponent * Math.log2(value.radix);

// The place of the highest one, and of the first decimal digit, of a magnitude that is not zero.
export function topBit(value) {
  const below = Math.trunc(roughLog2(value)) - 4;
  return below + bitLength(scaled(value, -below, 0).whole) - 1;
}

export function topDigit(value) {
  const below = Math.trunc(roughLog2(value) / Math.log2(10)) - 3;
  return below + String(scaled(value, -below, -below).whole).length - 1;
}

export function haveSameMagnitude(one, other) {
  if (one.kind !== "finite" || other.kind !== "finite") return one.kind === other.kind;
  if (isZero(one) || isZero(other)) return isZero(one) && isZero(other);
  if (Math.abs(roughLog2(one) - roughLog2(other)) > 8) return false;
  const units = scaled(one, -other.exponent, other.radix === 10 ? -other.exponent : 0);
  return isExact(units) && units.whole === other.coefficient;
}
