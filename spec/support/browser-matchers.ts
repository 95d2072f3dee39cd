/** Matches 8-bit channels to within `slack`. */
export const rgb = (channels, slack = 1) =>
  channels.map((channel) => ({
    asymmetricMatch: (found) => Math.abs(found - channel) <= slack,
    toAsymmetricMatcher: () => `${channel.toFixed(1)} ± ${slack}`,
    $$typeof: Symbol.for('jest.asymmetricMatcher'),
  }));

/** IEC 61966-2-1, from linear light to 8 bits. */
export const toByte = (linear) =>
  255 * Math.min(1, linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);
