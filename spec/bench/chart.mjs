const SERIES = [
  ['Proscenium', '#e8590c', (rows) => rows[0]],
  ['Fastest peer, tuned', '#4c6ef5', (rows, key) => fastest(rows, 'tuned', key)],
  ['Fastest peer, plain', '#adb5bd', (rows, key) => fastest(rows, 'plain', key)],
];
const PANELS = [
  ['main', 'Main thread, ms', 90],
  ['frame', 'Whole frame on a software rasterizer, ms', 480],
];
const BAR = 14;
const GROUP = 62;
const TOP = 70;
const SPAN = 310;

const fastest = (rows, mode, key) =>
  rows
    .slice(1)
    .filter((row) => row.mode === mode)
    .toSorted((a, b) => a[key] - b[key])[0];
const text = (x, y, words, more = '') => `<text x="${x}" y="${y}"${more}>${words}</text>`;

/** An SVG of each workload's rows. Each group of bars is to a scale of its own. */
export function chart(workloads) {
  const parts = SERIES.flatMap(([title, fill], i) => [
    `<rect x="${90 + i * 170}" y="14" width="12" height="12" fill="${fill}"/>`,
    text(108 + i * 170, 25, title),
  ]);
  for (const [key, title, left] of PANELS) {
    parts.push(text(left, 56, title, ' font-weight="bold"'));
    workloads.forEach((rows, group) => {
      const values = SERIES.map(([, , pick]) => pick(rows, key)?.[key] ?? 0);
      values.forEach((value, i) => {
        const y = TOP + group * GROUP + i * (BAR + 2);
        const width = Math.max(1, Math.round((SPAN * value) / Math.max(...values)));
        parts.push(`<rect x="${left}" y="${y}" width="${width}" height="${BAR}" fill="${SERIES[i][1]}"/>`);
        parts.push(text(left + width + 6, y + 12, value.toFixed(value < 10 ? 1 : 0)));
      });
    });
  }
  workloads.forEach(([{ workload }], group) =>
    parts.push(text(78, TOP + group * GROUP + 28, workload, ' text-anchor="end"')),
  );
  const height = TOP + workloads.length * GROUP;
  const head = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 850 ${height}" font-family="sans-serif" font-size="13" fill="#212529">`;
  return [head, `<rect width="850" height="${height}" fill="white"/>`, ...parts, '</svg>', ''].join('\n');
}
