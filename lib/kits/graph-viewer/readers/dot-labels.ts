const ENTITIES: Record<string, string | undefined> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' };

function decode(text: string): string {
  return text.replace(
    /&(?:#(\d{1,7})|#x([\da-f]{1,6})|(amp|lt|gt|quot|apos|nbsp));/gi,
    (whole, ...[decimal, hex, name]: string[]) => {
      const code = decimal ? Number(decimal) : parseInt(hex, 16);
      return name ? ENTITIES[name.toLowerCase()]! : code <= 0x10ffff ? String.fromCodePoint(code) : whole;
    },
  );
}

const oneLine = (text: string): string => decode(text).replace(/\s+/g, ' ').trim();

/** The words of an HTML-like label. */
export const fromHtml = (html: string): string =>
  oneLine(html.replace(/<\/?(?:[bius]|font)\b[^<>]*>/gi, '').replace(/<[^<>]*>/g, ' '));

/** The words of a plain label, or of a record's, without its fields and ports. `id` is what `\N` stands for. */
export function fromLabel(label: string, id: string, isRecord: boolean): string {
  const marks = isRecord ? /\\(.)|<[^<>]*>|[{}|]/gs : /\\(.)/gs;
  return oneLine(
    label.replace(marks, (_, escaped: string = 'n') =>
      escaped === 'N' ? id : 'nlr'.includes(escaped) ? ' ' : escaped,
    ),
  );
}
