import names from 'color-name';

const HEX = /^#(\w{3,4}|\w{6}|\w{8})$/;
const FUNCTION = /^(rgb|hsl|hwb)a?\(([^]*)\)$/;
/** How many of each unit of angle make a turn. */
const TURN: Record<string, number> = { '': 360, deg: 360, grad: 400, rad: 2 * Math.PI, turn: 1 };

/** A number or a percentage, as a share of `whole`. */
const shareOf = (text: string, whole: number): number =>
  Math.min(Math.max(text.endsWith('%') ? +text.slice(0, -1) / 100 : +text / whole, 0), 1);

/** The most vivid colour of a hue, from 0 to 1 in each channel. */
function vivid(hue: string): number[] {
  const [number, unit = ''] = hue.split(/([a-z]+)$/);
  return [0, 8, 4].map((offset) => {
    const k = (offset + 12 * (((+number / TURN[unit]) % 1) + 1)) % 12;
    return 0.5 - 0.5 * Math.max(-1, Math.min(k - 3, 9 - k, 1));
  });
}

/** The sRGB colours of CSS Color 4, as channels from 0 to 1. What is not one gives nothing, or a NaN among them. */
export function parseCss(given: string): number[] | undefined {
  const text = given
    .trim()
    .toLowerCase()
    .replace(/^transparent$/, '#0000');
  if (Object.hasOwn(names, text)) return names[text].map((byte) => byte / 255);
  if (HEX.test(text))
    return text.match(text.length > 5 ? /\w\w/g : /\w/g)!.map((digits) => +`0x${digits.padEnd(2, digits)}` / 255);

  const [, model, inside = ''] = FUNCTION.exec(text) ?? [];
  const parts = inside.trim().split(/\s*[,/]\s*|\s+/);
  if (parts.length < 3 || parts.includes('')) return undefined;
  const alpha = parts.splice(3).map((part) => shareOf(part, 1));
  const a = shareOf(parts[1], 100);
  const b = shareOf(parts[2], 100);
  const shade = (c: number): number =>
    model === 'hsl' ? b + (2 * c - 1) * a * Math.min(b, 1 - b) : a + b >= 1 ? a / (a + b) : c * (1 - a - b) + a;
  return [...(model === 'rgb' ? parts.map((part) => shareOf(part, 255)) : vivid(parts[0]).map(shade)), ...alpha];
}
