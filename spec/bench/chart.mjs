const COLORS = { proscenium: '#e8590c', three: '#4c6ef5', babylon: '#868e96', playcanvas: '#ced4da' };
const PANELS = [
  ['frame', 'Whole frame on a software rasterizer, ms', 90],
  ['main', 'Main thread, ms', 480],
];
const BAR = 14;
const GROUP = 78;
const TOP = 70;
const SPAN = 310;

const text = (x, y, words, more = '') => `<text x="${x}" y="${y}"${more}>${words}</text>`;

/** An SVG of the real scenes' times, with a row for each engine. Each group of bars has a scale of its own. */
export function chart(results) {
  const parts = results[0].rows.flatMap(({ name, title }, i) => [
    `<rect x="${90 + i * 130}" y="14" width="12" height="12" fill="${COLORS[name]}"/>`,
    text(108 + i * 130, 25, title),
  ]);
  for (const [key, title, left] of PANELS) {
    parts.push(text(left, 56, title, ' font-weight="bold"'));
    results.forEach(({ rows }, group) => {
      const values = rows.map(({ still }) => still[key]);
      values.forEach((value, i) => {
        const y = TOP + group * GROUP + i * (BAR + 2);
        const width = Math.max(1, Math.round((SPAN * value) / Math.max(...values)));
        parts.push(`<rect x="${left}" y="${y}" width="${width}" height="${BAR}" fill="${COLORS[rows[i].name]}"/>`);
        parts.push(text(left + width + 6, y + 12, value.toFixed(value < 10 ? 1 : 0)));
      });
    });
  }
  results.forEach(({ scene }, group) => parts.push(text(78, TOP + group * GROUP + 36, scene, ' text-anchor="end"')));
  const height = TOP + results.length * GROUP;
  const head = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 850 ${height}" font-family="sans-serif" font-size="13" fill="#212529">`;
  return [head, `<rect width="850" height="${height}" fill="white"/>`, ...parts, '</svg>', ''].join('\n');
}
