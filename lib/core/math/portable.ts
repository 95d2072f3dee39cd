// Math.sin, cos, atan2 and pow give different last bits in different runtimes. These use only +, -, *, / and √, which
// IEEE 754 fixes exactly, so a simulation built on them gives the same results in every browser and in Node.

// A 256th of a turn in two parts. The first ends in zero bits, so its multiples are exact (Cody and Waite 1980).
const STEP_HIGH = 0.024543692357838154;
const STEP_LOW = 2.4833210583637806e-10;
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

/** The sine at each 256th of a turn: a Taylor series over the first quarter, and symmetry for the rest. */
const SINES = /* @__PURE__ */ Float64Array.from({ length: 256 }, (_, step) => {
  const x = (64 - Math.abs(64 - (step & 127))) * (Math.PI / 128);
  let series = 1;
  for (let n = 24; n > 0; n -= 2) series = 1 - (series * x * x) / (n * (n + 1));
  const sine = (step & 127) === 64 ? 1 : x * series;
  return step < 128 ? sine : -sine;
});

/** The argument and results of `sinCos`. Doubles passed through an array are not boxed when the call is not inlined. */
export const SIN_COS = /* @__PURE__ */ new Float64Array(2);

/**
 * Replaces the angle in `SIN_COS[0]` with its sine, and puts its cosine in `SIN_COS[1]`: the nearest step from the
 * table, rotated by the small remaining angle. There is no branch on the quadrant, which over many objects is as good
 * as random and would be mispredicted half of the time.
 */
export function sinCos(): void {
  let x = SIN_COS[0];
  if (!(Math.abs(x) < 1e7)) x %= 2 * Math.PI;
  const step = Math.floor(x * (128 / Math.PI) + 0.5);
  const r = x - step * STEP_HIGH - step * STEP_LOW;
  const r2 = r * r;
  const sinR = r + r * r2 * (-1 / 6 + r2 * (1 / 120));
  const cosRLess1 = r2 * (-1 / 2 + r2 * (1 / 24 - r2 * (1 / 720)));
  const sine = SINES[step & 255];
  const cosine = SINES[(step + 64) & 255];
  SIN_COS[0] = sine + (sine * cosRLess1 + cosine * sinR);
  SIN_COS[1] = cosine + (cosine * cosRLess1 - sine * sinR);
}

/**
 * Computes a sine. Unlike `Math.sin`, it is deterministic: the result is the same in every runtime.
 *
 * @param radians - The angle, in radians.
 * @returns The sine, within 1e-15 of `Math.sin` for angles below a million radians.
 */
export function sin(radians: number): number {
  SIN_COS[0] = radians;
  sinCos();
  return SIN_COS[0];
}

/**
 * Computes a cosine. Unlike `Math.cos`, it is deterministic: the result is the same in every runtime.
 *
 * @param radians - The angle, in radians.
 * @returns The cosine, within 1e-15 of `Math.cos` for angles below a million radians.
 */
export function cos(radians: number): number {
  SIN_COS[0] = radians;
  sinCos();
  return SIN_COS[1];
}

/**
 * Computes the angle from the +X axis to a point. Unlike `Math.atan2`, it is deterministic: the result is the same in
 * every runtime.
 *
 * @param y - The point's y coordinate.
 * @param x - The point's x coordinate.
 * @returns The angle in radians, from -π to π, within 1e-15 of `Math.atan2` for finite numbers. `atan2(0, 0)` is 0.
 */
export function atan2(y: number, x: number): number {
  const steep = Math.abs(y) > Math.abs(x);
  let t = 0;
  if (y !== 0) t = Math.abs(steep ? x / y : y / x);
  // Halving the angle twice leaves a tangent below 0.2, where the series is short.
  for (let i = 0; i < 2; i++) t /= 1 + Math.sqrt(1 + t * t);
  let series = 0;
  for (let n = 23; n > 0; n -= 2) series = 1 / n - series * t * t;
  const acute = steep ? Math.PI / 2 - 4 * t * series : 4 * t * series;
  return (x < 0 ? Math.PI - acute : acute) * (y < 0 ? -1 : 1);
}

/**
 * Computes an arccosine. Unlike `Math.acos`, it is deterministic: the result is the same in every runtime.
 *
 * @param x - The cosine. A value outside -1 to 1, as rounding can produce, is clamped.
 * @returns The angle in radians, from 0 to π.
 */
export function acos(x: number): number {
  const cosine = Math.min(Math.max(x, -1), 1);
  return atan2(Math.sqrt((1 - cosine) * (1 + cosine)), cosine);
}

/**
 * Computes an arcsine. Unlike `Math.asin`, it is deterministic: the result is the same in every runtime.
 *
 * @param x - The sine. A value outside -1 to 1, as rounding can produce, is clamped.
 * @returns The angle in radians, from -π/2 to π/2.
 */
export function asin(x: number): number {
  const sine = Math.min(Math.max(x, -1), 1);
  return atan2(sine, Math.sqrt((1 - sine) * (1 + sine)));
}

/** Exponentiation by squaring. */
function wholePower(base: number, exponent: number): number {
  let result = 1;
  let square = base;
  for (let n = Math.abs(exponent); n > 0; n = Math.floor(n / 2)) {
    if (n % 2 === 1) result *= square;
    square *= square;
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

/**
 * Raises e to a power. Unlike `Math.exp`, it is deterministic: the result is the same in every runtime.
 *
 * @param x - The exponent.
 * @returns The power, with a relative error below 1e-15.
 */
export function exp(x: number): number {
  if (Math.abs(x) > 750) return x > 0 ? Infinity : 0;
  // eˣ = 2ᵏ eʳ, with r within ±(ln 2) / 2.
  const k = Math.floor(x / Math.LN2 + 0.5);
  const r = x - k * LN2_HIGH - k * LN2_LOW;
  let series = 1;
  for (let n = 14; n > 0; n--) series = 1 + (series * r) / n;
  // In two halves, since 2ᵏ alone can overflow where the product does not.
  return series * wholePower(2, k >> 1) * wholePower(2, k - (k >> 1));
}

/**
 * Raises a number to a power. Unlike `Math.pow` and `**`, it is deterministic: the result is the same in every runtime.
 *
 * @param base - The number to raise.
 * @param exponent - The power to raise it to.
 * @returns The power, with a relative error below 1e-12, or `NaN` for a negative base with a fractional exponent.
 */
export function pow(base: number, exponent: number): number {
  const whole = Number.isInteger(exponent);
  if (whole && Math.abs(exponent) <= 1024) return wholePower(base, exponent);
  // The language fixes these results exactly.
  if (base === 0 || !Number.isFinite(base) || !Number.isFinite(exponent)) return base ** exponent;
  if (base > 0) return exp(exponent * log(base));
  if (!whole) return NaN;
  const sign = exponent % 2 === 0 ? 1 : -1;
  return sign * exp(exponent * log(-base));
}
