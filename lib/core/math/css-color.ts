import NAMED_COLORS from 'color-name';

const HEX = /^#(\w{3,4}|\w{6}|\w{8})$/;
const COLOR_FUNCTION = /^(rgb|hsl|hwb)a?\(([^]*)\)$/;
/** A full turn in each CSS unit of angle. */
const FULL_TURN: Record<string, number> = { '': 360, deg: 360, grad: 400, rad: 2 * Math.PI, turn: 1 };

/** Parses a percentage, or a number out of `max`, as a fraction from 0 to 1. */
function parseFraction(text: string, max: number): number {
  const fraction = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text) / max;
  return Math.min(Math.max(fraction, 0), 1);
}

/** Returns the fully saturated color of a hue, from 0 to 1 in each channel. */
function parseHue(hue: string): number[] {
  const [angle, unit = ''] = hue.split(/([a-z]+)$/);
  const turns = (Number(angle) / FULL_TURN[unit]) % 1;
  return [0, 8, 4].map((offset) => {
    const k = (offset + 12 * (turns + 1)) % 12;
    return 0.5 - 0.5 * Math.max(-1, Math.min(k - 3, 9 - k, 1));
  });
}

function parseHex(text: string): number[] {
  const hasOneDigitPerChannel = text.length <= '#rgba'.length;
  const channels = text.match(hasOneDigitPerChannel ? /\w/g : /\w\w/g)!;
  return channels.map((digits) => Number(`0x${digits.padEnd(2, digits)}`) / 255);
}

function hslToRgb(hue: number[], saturation: number, lightness: number): number[] {
  return hue.map((channel) => lightness + (2 * channel - 1) * saturation * Math.min(lightness, 1 - lightness));
}

function hwbToRgb(hue: number[], white: number, black: number): number[] {
  if (white + black >= 1) return hue.map(() => white / (white + black));
  return hue.map((channel) => channel * (1 - white - black) + white);
}

/**
 * Parses the sRGB colors of CSS Color 4, as channels from 0 to 1. For any other text it returns `undefined`, or an
 * array that holds a NaN.
 */
export function parseCss(css: string): number[] | undefined {
  const text = css.trim().toLowerCase();
  if (text === 'transparent') return [0, 0, 0, 0];
  if (Object.hasOwn(NAMED_COLORS, text)) return NAMED_COLORS[text].map((byte) => byte / 255);
  if (HEX.test(text)) return parseHex(text);

  const [, model, parameters = ''] = COLOR_FUNCTION.exec(text) ?? [];
  const parts = parameters.trim().split(/\s*[,/]\s*|\s+/);
  if (parts.length < 3 || parts.includes('')) return undefined;
  const alpha = parts.splice(3).map((part) => parseFraction(part, 1));
  if (model === 'rgb') return [...parts.map((part) => parseFraction(part, 255)), ...alpha];
  const toRgb = model === 'hsl' ? hslToRgb : hwbToRgb;
  return [...toRgb(parseHue(parts[0]), parseFraction(parts[1], 100), parseFraction(parts[2], 100)), ...alpha];
}
