import { inPage } from '../../support/browser.js';

test.each([
  ['perspective', 'pixels', 1],
  ['perspective', 'meters', 0.05],
  ['orthographic', 'meters', 0.05],
])('with a %s camera and widths in %s, pick finds what each pixel shows', async (projection, units, unit) => {
  const { drawn, different } = await inPage(
    async ({ projection, units, unit }) => {
      let camera;
      const { canvas } = await stage((scene) => {
        camera = new P.Camera(scene, { position: [0.3, 0.5, 3], fov: 90, height: 5, projection });
        const lines = new P.Lines(scene, { name: '0', color: [1, 0, 0], units, scale: [1.5, 1, 1] });
        lines.add({ from: [-1, -1, 1], to: [1.5, 2.5, -3], width: 7 * unit });
        lines.add({ from: [1, -1, -2], to: [1, -1, 9], width: 4 * unit });
        const round = new P.Points(scene, { name: '1', color: [0, 1, 0], units });
        round.add({ position: [-1.5, 2, 0.5], size: 13 * unit });
        const square = new P.Points(scene, { name: '2', color: [0, 0, 1], units, shape: 'square' });
        square.add({ position: [1.9, 0.9, 1], size: 11 * unit });
      });
      const colors = picture(canvas);
      const drawn = [0, 0, 0];
      let different = 0;
      for (let i = 0; i < 64 * 64; i++) {
        const channel = [0, 1, 2].findIndex((k) => colors[4 * i + k] > 127);
        const hit = P.pick(camera, (i % 64) + 0.5, Math.floor(i / 64) + 0.5, {
          types: ['line', 'point'],
          threshold: 0,
        });
        if (channel >= 0) drawn[channel]++;
        if (channel !== Number(hit?.node.name ?? -1)) different++;
      }
      return { drawn, different };
    },
    { projection, units, unit },
  );
  expect(Math.min(...drawn)).toBeGreaterThan(30);
  // The quad of a line that tapers in perspective is a fraction of a pixel narrower than its exact outline.
  expect(different).toBeLessThan(projection === 'perspective' && units === 'meters' ? 25 : 8);
});
