export function table(head, rows) {
  const rule = head.map((_, i) => (i === 0 ? '---' : '--:'));
  console.log(['', ...[head, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`), ''].join('\n'));
}

export const verdict = (met, found, target) => console.log(`${met ? 'met   ' : 'MISSED'}  ${found}  ${target}`);
