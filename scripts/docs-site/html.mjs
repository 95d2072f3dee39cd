const ESCAPES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
const UNESCAPES = Object.fromEntries(Object.entries(ESCAPES).map(([character, entity]) => [entity, character]));

export const escapeHtml = (text) => text.replace(/[&<>"']/g, (character) => ESCAPES[character]);

/** Returns a link whose label is plain text. */
export function link(href, label, isCurrent = false) {
  return `<a href="${escapeHtml(href)}"${isCurrent ? ' aria-current="page"' : ''}>${escapeHtml(label)}</a>`;
}

/** Returns the text of the HTML that TypeDoc generates, on one line. */
export function textOf(html) {
  const withoutButtons = html.replace(/<button.*?<\/button>/g, '');
  const text = withoutButtons.replace(/<\/?(a|code|span|em|strong|wbr)\b[^>]*>/g, '').replace(/<[^>]*>/g, ' ');
  return text
    .replace(/&(\w+|#39);/g, (entity) => UNESCAPES[entity] ?? ' ')
    .replace(/\s+/g, ' ')
    .trim();
}
