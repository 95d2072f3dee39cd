// Math.sin, Math.cos and Math.pow give different last bits in different runtimes. These use only +, -, * and /, which
// IEEE 754 fixes exactly, so a simulation built on them runs alike in every browser and in Node.

// π/2 in three parts of which the first two end in zero bits, so that their multiples are exact (Cody and Waite 1980).
const HALF_PI_1 = 1.5707963109016418;
const HALF_PI_2 = 1.5893254712295857e-8;
const HALF_PI_3 = 6.123233995736766e-17;
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

/** The argument and results of `turn`. Doubles passed through an array are not boxed when the call is not inlined. */
export const TURN = /* @__PURE__ */ new Float64Array(2);

/**
 * Replaces the angle in `TURN[0]` with its sine, and puts its cosine in `TURN[1]`.
 * Both are Taylor series on [-π/4, π/4], cut where the next term is below 2⁻⁵³.
 */
export function turn(): void {
  let x = TURN[0];
  // The reduction is exact below 2²⁷. Beyond it the answer is still portable and bounded, but drifts.
  if (!(x < 1e8 && x > -1e8)) x %= 2 * Math.PI;
  const quarters = Math.floor(x * (2 / Math.PI) + 0.5);
  const r = x - quarters * HALF_PI_1 - quarters * HALF_PI_2 - quarters * HALF_PI_3;
  // Terms are paired (Estrin's scheme), which makes the chain of dependent operations half as long.
  const r2 = r * r;
  const r4 = r2 * r2;
  const r8 = r4 * r4;
  const sineHead = -1 / 6 + r2 * (1 / 120) + r4 * (-1 / 5040 + r2 * (1 / 362880));
  const sineTail = -1 / 39916800 + r2 * (1 / 6227020800) + r4 * (-1 / 1307674368000);
  const cosineHead = -1 / 2 + r2 * (1 / 24) + r4 * (-1 / 720 + r2 * (1 / 40320));
  const cosineTail = -1 / 3628800 + r2 * (1 / 479001600) + r4 * (-1 / 87178291200 + r2 * (1 / 20922789888000));
  // Each quarter turn swaps the two and negates one. Over many objects the quarter is as good as random, so this is
  // done with arithmetic: a branch would be mispredicted half of the time.
  const swap = quarters & 1;
  TURN[swap] = (r + r * r2 * (sineHead + r8 * sineTail)) * (1 - ((quarters + swap) & 2));
  TURN[1 - swap] = (1 + r2 * (cosineHead + r8 * cosineTail)) * (1 - (quarters & 2));
}

/** Like `Math.sin`, within 1e-15 below 1e8 radians, and the same in every runtime. */
export function sin(radians: number): number {
  TURN[0] = radians;
  turn();
  return TURN[0];
}

/** Like `Math.cos`, within 1e-15 below 1e8 radians, and the same in every runtime. */
export function cos(radians: number): number {
  TURN[0] = radians;
  turn();
  return TURN[1];
}

/** Square and multiply. */
function wholePower(base: number, exponent: number): number {
  let result = 1;
  for (let n = Math.abs(exponent), square = base; n > 0; n = Math.floor(n / 2), square *= square) {
    if (n % 2 === 1) result *= square;
  }
  return exponent < 0 ? 1 / result : result;
}

/** ln x = k ln 2 + 2 artanh((m - 1) / (m + 1)), with m = x / 2ᵏ near 1. */
function log(x: number): number {
  let k = 0;
  for (; x > Math.SQRT2; k++) x /= 2;
  for (; x < Math.SQRT1_2; k--) x *= 2;
  const z = (x - 1) / (x + 1);
  let series = 0;
  for (let n = 23; n > 0; n -= 2) series = series * z * z + 1 / n;
  return k * LN2_HIGH + (k * LN2_LOW + 2 * z * series);
}

/** eˣ = 2ᵏ eʳ, with r within ±(ln 2) / 2. */
function exp(x: number): number {
  if (Math.abs(x) > 750) return x > 0 ? Infinity : 0;
  const k = Math.floor(x / Math.LN2 + 0.5);
  const r = x - k * LN2_HIGH - k * LN2_LOW;
  let series = 1;
  for (let n = 14; n > 0; n--) series = 1 + (series * r) / n;
  // In two halves, since 2ᵏ alone can overflow where the product does not.
  return series * wholePower(2, k >> 1) * wholePower(2, k - (k >> 1));
}

/** Like `Math.pow`, within a relative 1e-12, and the same in every runtime. */
export function pow(base: number, exponent: number): number {
  const whole = Number.isInteger(exponent);
  if (whole && Math.abs(exponent) <= 1024) return wholePower(base, exponent);
  // The language fixes these results exactly.
  if (base === 0 || !Number.isFinite(base) || !Number.isFinite(exponent)) return base ** exponent;
  if (base > 0) return exp(exponent * log(base));
  return whole ? (exponent % 2 === 0 ? 1 : -1) * exp(exponent * log(-base)) : NaN;
}
