import { inPage, rgb, toByte } from '../support/browser.js';

test('the drawn surface is at the height that heightAt gives, wherever the terrain is put', async () => {
  const worst = await inPage(() => {
    let terrain;
    const fill = (scene) => {
      const heightmap = new P.Heightmap({
        heights: P.fractalNoise({ frequency: 0.3, height: 2 }),
        columns: 20,
        rows: 14,
        width: 19,
      });
      terrain = new P.Terrain(scene, { heightmap, position: [1e5, 1, 0], scale: [1, 2, 1.5] }).pan(0.4);
      flatCamera(scene, 12.8, { position: [1e5, 5, 0], near: 0 }).tilt(-Math.PI / 2);
      // Black ground in fog that is white 4 m down: each pixel shows its depth.
      new P.Fog(scene, { color: 'white', end: 4 });
      terrain.tint = 'black';
      scene.ambient = 'white';
    };
    return shot(fill, ({ canvas }) => {
      const bytes = picture(canvas);
      const errors = Array.from({ length: 64 * 64 }, (_, i) => {
        const light = ((bytes[4 * i] / 255 + 0.055) / 1.055) ** 2.4;
        return Math.abs(5 - 4 * light - terrain.heightAt(1e5 + ((i % 64) - 31.5) / 5, ((i >> 6) - 31.5) / 5));
      });
      return Math.max(...errors);
    });
  });
  expect(worst).toBeLessThan(0.025);
});

test('neighbouring levels share their edges: no sky shows through the roughest ground, from anywhere', async () => {
  const found = await inPage(async () => {
    const random = new P.Random(1);
    // A deep bowl of spikes, whose sides are not a whole number of chunks.
    const heights = (x, z) => random.range(0, 4) + (x * x + z * z) / 80;
    const heightmap = new P.Heightmap({ heights, columns: 236, rows: 199, width: 235 });
    const { canvas, engine, scene } = await stage(
      (scene) => Object.assign(scene, { background: 'red', ambient: 'lime' }),
      { size: [320, 240] },
    );
    const terrain = new P.Terrain(scene, { heightmap, chunkSize: 9, detail: 1.25 });
    const camera = new P.Camera(scene, { far: 999, fov: 70 });
    const levels = new Set();
    const counts = { gaps: 0, ground: 0 };
    for (let view = 0; view < 12; view++) {
      const x = random.range(-50, 50);
      const z = random.range(-50, 50);
      camera.teleport([x, terrain.heightAt(x, z) + random.range(6, 20), z]).lookAt([0, 0, 0]);
      engine.step();
      for (const { level } of terrain.chunks) levels.add(level);
      picture(canvas).forEach((red, i) => {
        if (i % 4 > 0) return;
        if (red === 0) return counts.ground++;
        // Sky is rightly seen over the rim.
        const hit = terrain.raycast(camera.screenToRay(((i >> 2) % 320) + 0.5, Math.floor(i / 1280) + 0.5));
        if (hit && Math.abs(hit.point[0]) < 100 && Math.abs(hit.point[2]) < 82) counts.gaps++;
      });
    }
    return { ...counts, levels: levels.size };
  });
  expect(found.gaps).toBe(0);
  expect(found.levels >= 4).toBe(true);
  expect(found.ground > 600_000).toBe(true);
});

test('layers lie by height and slope, or by a splat map, with their maps the right way round', async () => {
  const found = await inPage(async () => {
    // Level at 0, a ramp of 45°, and level at 16.
    const heightmap = new P.Heightmap({ heights: (x) => Math.min(16, Math.max(0, x + 8)), columns: 65, width: 64 });
    const paint = (options, points) =>
      shot(
        (scene) => {
          scene.ambient = 'white';
          flatCamera(scene, 64, { position: [0, 30, 0] }).tilt(-Math.PI / 2);
          new P.Terrain(scene, { heightmap, ...options });
        },
        ({ canvas }) => points.map(([x, y]) => pixel(canvas, x, y)),
      );
    const quarters = (...texels) =>
      new P.Texture(
        image(2, 2, (x, y) => texels[2 * y + x]),
        { filter: 'nearest', mipmaps: false },
      );
    const corners = [
      [4, 4],
      [60, 4],
      [4, 60],
      [60, 60],
    ];
    const layers = [
      { color: 'red' },
      { color: 'lime', height: [12, Infinity] },
      { color: 'blue', slope: [0.5, 1] },
      { color: 'white', height: [-9, -8] },
    ];
    return {
      ruled: await paint({ layers }, [
        [4, 32],
        [32, 32],
        [38, 32],
        [60, 32],
      ]),
      splat: await paint(
        { layers, splatMap: quarters([0, 0, 0, 0], [0, 90, 0, 0], [99, 0, 99, 0], [0, 0, 0, 255]) },
        corners,
      ),
      tiled: await paint(
        {
          layers: [
            { tile: 32, colorMap: quarters([128, 0, 0, 255], [0, 128, 0, 255], [0, 0, 128, 255], [0, 0, 0, 255]) },
          ],
        },
        corners,
      ),
    };
  });
  expect(found).toEqual({
    ruled: [
      [255, 0, 0],
      [0, 0, 255],
      [0, 0, 255],
      [0, 255, 0],
    ],
    splat: [[255, 0, 0], [0, 255, 0], rgb([toByte(0.5), 0, toByte(0.5)]), [255, 255, 255]],
    tiled: [rgb([128, 0, 0]), rgb([0, 128, 0]), rgb([0, 0, 128]), [0, 0, 0]],
  });
});

test.each(['ForwardPipeline', 'DeferredPipeline'])(
  'in a %s it is lit as a mesh of the same slope and normal map is',
  async (name) => {
    const found = await inPage(async (name) => {
      const normalMap = swatch(190, 90, 230, 255);
      const draw = (isTerrain) =>
        shot(
          (scene) => {
            new P[name](scene);
            new P.DirectionalLight(scene, { direction: [-1, -2, 1], intensity: 2.5 });
            new P.Camera(scene, { position: [0, 9, 3] }).lookAt([0, 0, 0]);
            const heightmap = new P.Heightmap({ heights: (x) => 0.75 * x, columns: 9, width: 99 });
            if (isTerrain)
              new P.Terrain(scene, { heightmap, layers: [{ color: 'tan', normalMap, roughness: 0.6 }] }).pan(2);
            else
              show(scene, P.plane({ width: 99, depth: 99 }), { color: 'tan', normalMap, roughness: 0.6 })
                .pan(2)
                .roll(Math.atan(0.75));
          },
          ({ canvas }) => pixel(canvas),
        );
      return { terrain: await draw(true), mesh: await draw(false) };
    }, name);
    expect(found.mesh[0]).toBeGreaterThan(60);
    expect(found.terrain).toEqual(rgb(found.mesh, 2));
  },
);

test('a ridge casts its shadow where geometry says, and open ground has no stripes', async () => {
  const kept = await inPage(async () => {
    const heightmap = new P.Heightmap({
      heights: (x, z) => Math.max(0, 10 - 5 * Math.abs(x)) + 0.05 * Math.sin(z),
      columns: 257,
      width: 128,
    });
    const draw = (shadows) =>
      shot(
        (scene) => {
          new P.Terrain(scene, { heightmap, chunkSize: 9 });
          new P.DirectionalLight(scene, { direction: [1, -1, 0], intensity: 3, shadows });
          flatCamera(scene, 64, { position: [0, 15, 0] }).tilt(-Math.PI / 2);
        },
        ({ canvas }) => row(canvas),
      );
    const lit = await draw(false);
    const shaded = await draw(true);
    return lit.map((red, i) => shaded[i] / red);
  });
  expect(Math.min(...kept.slice(0, 28), ...kept.slice(44))).toBeGreaterThan(0.97);
  expect(Math.max(...kept.slice(36, 41))).toBeLessThan(0.05);
});

test('with flat shading each triangle is lit by its own normal, and is all of the layer that its centre is in', async () => {
  const found = await inPage(() => {
    let terrain;
    const fill = (scene) => {
      const random = new P.Random(3);
      const heightmap = new P.Heightmap({ heights: () => random.range(0, 1), columns: 5, rows: 5, width: 4 });
      const layers = [{ color: 'red' }, { color: 'lime', height: [0.5, 9] }];
      terrain = new P.Terrain(scene, { heightmap, layers, heightBlend: 0.001, flatShading: true });
      flatCamera(scene, 4, { position: [0, 5, 0] }).tilt(-Math.PI / 2);
      new P.DirectionalLight(scene, { direction: [0, -1, 0], intensity: Math.PI });
      new P.SimpleLighting(scene);
    };
    // Two points of each of the 32 triangles, in pixels from its cell's corner, and its centre.
    return shot(fill, ({ canvas }) =>
      Array.from({ length: 32 }, (_, i) => {
        const column = i % 4;
        const row = (i >> 2) % 4;
        const half = i >> 4;
        const [x, z] = [column, row].map((cell) => cell - 2 + (1 + half) / 3);
        const points = half
          ? [
              [13, 13],
              [5, 14],
            ]
          : [
              [2, 2],
              [10, 1],
            ];
        const pixels = points.map(([u, v]) => pixel(canvas, 16 * column + u, 16 * row + v));
        return { pixels, height: terrain.heightAt(x, z), up: terrain.normalAt(x, z)[1] };
      }),
    );
  });
  for (const { pixels, height, up } of found)
    expect(pixels).toEqual(Array(2).fill(rgb(height > 0.5 ? [0, toByte(up), 0] : [toByte(up), 0, 0])));
});
