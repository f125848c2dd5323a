// Writes values as the command line does.
import { binaryDigits, finite, isExact, isZero, rounded, scaled, topDigit } from "./value.js";

// Text has no exponent while its first digit lies between these places, and whole numbers up to the third are in full.
const lowestPlainPlace = -5, highestPlainPlace = 20, highestExactPlace = 9;
// An exact value of up to wholeDigits is shown in full, and a longer one by its first digits.
const wholeDigits = 60, abridgedDigits = 30, extraDigits = 8;

export const signOf = (value) => (value.negative ? "-" : "");
export const withPoint = (digits, after) => (digits.slice(0, after) + "." + digits.slice(after)).replace(/\.$/, "");
export const signedText = (n) => (n < 0 ? String(n) : "+" + n);

// Writes digits of which the first stands at a place, and marks where more would follow.
function layOut(digits, top, more = "") {
  if (!more) digits = digits.replace(/0+$/, "");
  if (top < lowestPlainPlace || top > highestPlainPlace || (top > highestExactPlace && top >= digits.length)) {
    return `${withPoint(digits, 1)}${more}e${signedText(top)}`;
  }
  return (top < 0 ? withPoint("0".repeat(-top) + digits, 1) : withPoint(digits.padEnd(top + 1, "0"), top + 1)) + more;
}

// Writes a value with the fewest digits that the format reads back as the same.
export function shortestText(format, value) {
  if (value.kind === "nan" || value.kind === "snan") return value.kind;
  if (value.kind === "infinite") return signOf(value) + "inf";
  if (isZero(value)) return signOf(value) + "0";
  const top = topDigit(value);
  if (top >= 0 && top <= highestExactPlace && isExact(scaled(value, 0, 0))) return signOf(value) + scaled(value, 0, 0).whole;
  const word = format.encode(value, "rne");
  const withDigits = (count) => {
    const last = top + 1 - count, exact = scaled(value, -last, -last);
    const candidates = ["rne", "rup", "rdn"].map((mode) => finite(value.negative, rounded(exact, mode, false), last, 10));
    return candidates.find((decimal) => format.encode(decimal, "rne") === word && !format.overflows(decimal));
  };
  let least = 1, most = Math.trunc(format.width / Math.log2(10)) + 4;
  while (least < most) {
    const middle = (least + most) >> 1;
    if (withDigits(middle)) most = middle;
    else least = middle + 1;
  }
  const decimal = withDigits(least), digits = String(decimal.coefficient);
  return signOf(value) + layOut(digits, decimal.exponent + digits.length - 1);
}

// Writes a finite value with every digit or, if they are many, with the first and an ellipsis.
export function exactText(value) {
  if (isZero(value)) return signOf(value) + "0";
  const shown = Math.max(abridgedDigits, String(value.coefficient).length + extraDigits);
  const top = topDigit(value), last = top + 1 - Math.max(wholeDigits, shown);
  const cut = scaled(value, -last, -last), digits = String(cut.whole);
  return signOf(value) + (isExact(cut) ? layOut(digits, top) : layOut(digits.slice(0, shown), top, "…"));
}

// Splits a binary value as in 1.111 × 2^4. Zero, an infinity and a NaN have no such form.
export function textbookForm(value, places, remark) {
  if (value.coefficient === 0n) return null;
  return { significand: signOf(value) + withPoint(binaryDigits(value.coefficient, places + 1), 1), exponent: value.exponent + places, remark };
}
