const ENTITIES: Record<string, string | undefined> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' };

function decode(text: string): string {
  return text.replace(
    /&(?:#(\d{1,7})|#x([\da-f]{1,6})|(amp|lt|gt|quot|apos|nbsp));/gi,
    (whole, ...[decimal, hex, name]: string[]) => {
      if (name) return ENTITIES[name.toLowerCase()]!;
      const code = decimal ? Number(decimal) : parseInt(hex, 16);
      return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
    },
  );
}

const oneLine = (text: string): string => decode(text).replace(/\s+/g, ' ').trim();

/** Returns the text of an HTML-like label. */
export const fromHtml = (html: string): string =>
  oneLine(html.replace(/<\/?(?:[bius]|font)\b[^<>]*>/gi, '').replace(/<[^<>]*>/g, ' '));

/** Returns the text of a plain label, or of a record label without its field marks and ports. `id` replaces `\N`. */
export function fromLabel(label: string, id: string, isRecord: boolean): string {
  const marks = isRecord ? /\\(.)|<[^<>]*>|[{}|]/gs : /\\(.)/gs;
  return oneLine(
    label.replace(marks, (_, escaped: string = 'n') => {
      if (escaped === 'N') return id;
      return 'nlr'.includes(escaped) ? ' ' : escaped;
    }),
  );
}
