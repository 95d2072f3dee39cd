import { inPage, rgb, toByte } from '../support/browser.js';

const grey = (linear, slack) => rgb(Array(3).fill(toByte(linear)), slack);

test('a point light falls off with the square of the distance, and to nothing at its range', async () => {
  const found = await inPage(async () => {
    let lamp;
    const { canvas, engine } = await stage((scene) => {
      flatCamera(scene, 0.01, { position: [0, 0, 20] });
      show(scene, square(), matte());
      lamp = new P.PointLight(scene, { intensity: 3 });
    });
    const at = ([distance, range]) => {
      lamp.teleport([0, 0, distance]).range = range;
      engine.step();
      return pixel(canvas);
    };
    return [
      [1, Infinity],
      [2, Infinity],
      [4, Infinity],
      [8, 1000],
      [3, 4],
      [4, 4],
    ].map(at);
  });
  const white = 3 / Math.PI;
  expect(found).toEqual([
    ...[1, 2, 4, 8].map((d) => grey(white / d ** 2)),
    grey((white / 9) * (1 - 0.75 ** 4)),
    [0, 0, 0],
  ]);
});

test("a spot light has glTF's cone", async () => {
  const found = await inPage(() =>
    shot(
      (scene) => {
        flatCamera(scene, 4);
        show(scene, square(), matte(), { scale: 4 });
        new P.SpotLight(scene, {
          position: [0, 0, 2],
          intensity: 10,
          range: 100,
          innerAngle: 0.3,
          outerAngle: 0.6,
          scale: 3,
        });
      },
      ({ canvas }) => row(canvas),
    ),
  );
  const wanted = found.map((_, x) => {
    const squared = 4 + ((x - 31.5) / 16) ** 2 + (0.5 / 16) ** 2;
    const cosine = 2 / Math.sqrt(squared);
    const ramp = Math.min(1, Math.max(0, (cosine - Math.cos(0.6)) / (Math.cos(0.3) - Math.cos(0.6))));
    return toByte((10 * ramp ** 2 * cosine) / squared / Math.PI);
  });
  expect(found).toEqual(rgb(wanted));
});

test.each([
  ['the default grid', {}, {}],
  ['one cell', {}, { cells: [1, 1, 1] }],
  ['an orthographic camera', { projection: 'orthographic', height: 14 }, { cells: [7, 5, 3] }],
  ['a deferred scene 1,000 km out', {}, {}, 1e6],
])('1,024 punctual lights illuminate a floor as their sum says, through %s', async (_, lens, grid, far = 0) => {
  const { lamps, samples } = await inPage(
    async ([lens, grid, far]) => {
      const random = new P.Random(5);
      const lamps = Array.from({ length: 1024 }, (_, i) => ({
        position: [far + random.range(-20, 20), random.range(0.4, 2), random.range(-30, 10)],
        intensity: 0.3,
        range: random.range(1, 4),
        ...(i % 4 === 0 && {
          direction: [random.range(-1, 1), -1, random.range(-1, 1)],
          outerAngle: random.range(0.3, 1.5),
        }),
      }));
      let camera;
      const { canvas } = await stage((scene) => {
        camera = new P.Camera(scene, { position: [far, 8, 5], ...lens }).lookAt([far, 0, -1]);
        // A floor with no highlight is drawn forward, so the deferred one has a faint one, which is allowed for.
        show(scene, P.plane({ width: 40, depth: 40, segments: 40 }), far ? { roughness: 1 } : matte(), {
          position: [far, 0, 0],
        });
        Object.assign(scene.use(P.LightGrid), grid);
        if (far) new P.DeferredPipeline(scene);
        for (const lamp of lamps) new (lamp.direction ? P.SpotLight : P.PointLight)(scene, lamp);
      });
      const bytes = picture(canvas);
      const samples = Array.from({ length: 64 * 64 }, (_, i) => {
        const { origin, direction } = camera.screenToRay((i % 64) + 0.5, (i >> 6) + 0.5);
        const t = -origin[1] / direction[1];
        return { t, point: origin.map((start, k) => start + t * direction[k]), red: bytes[4 * i] };
      });
      return { lamps, samples: samples.filter(({ t }) => t > 0.2 && t < 16) };
    },
    [lens, grid, far],
  );
  const errors = samples.map(({ point, red }) => {
    let lux = 0;
    for (const { position, range, direction, outerAngle } of lamps) {
      if (Math.abs(position[0] - point[0]) > range || Math.abs(position[2] - point[2]) > range) continue;
      const to = position.map((value, i) => value - point[i]);
      const distance = Math.hypot(...to);
      const cosine =
        direction && -to.reduce((sum, value, i) => sum + value * direction[i], 0) / distance / Math.hypot(...direction);
      const cone = direction ? Math.max(0, (cosine - Math.cos(outerAngle)) / (1 - Math.cos(outerAngle))) ** 2 : 1;
      lux += ((0.3 * Math.max(0, 1 - (distance / range) ** 4) * cone) / distance ** 3) * to[1];
    }
    return Math.abs(toByte(lux / Math.PI) - red);
  });
  expect(samples.filter(({ red }) => red > 40).length).toBeGreaterThan(1500);
  expect(Math.max(...errors)).toBeLessThan(far ? 5 : 3);
});

test("punctual lights illuminate nothing beyond a grid's extent, nor while hidden", async () => {
  const found = await inPage(async () => {
    let lamp;
    const { canvas, engine, scene } = await stage((scene) => {
      flatCamera(scene, 0.01);
      show(scene, square(), matte());
      lamp = new P.PointLight(scene, { position: [0, 0, 1], intensity: 4 });
    });
    const after = (change) => (change(), engine.step(), pixel(canvas)[0]);
    const grid = scene.use(P.LightGrid);
    return {
      outsideGrid: after(() => (grid.extent = 4.9)),
      insideGrid: after(() => (grid.extent = 5.1)),
      hidden: after(() => (lamp.visible = false)),
    };
  });
  expect(found).toEqual({ outsideGrid: 0, insideGrid: 255, hidden: 0 });
});

test("a user's lit renderer gets the punctual lights, the shadows and the fog", async () => {
  const { most } = await inPage(async () => {
    const renderer = P.defineRenderer({
      name: 'plain',
      lit: true,
      vertex: `in vec3 aPosition, aNormal; out vec3 vPosition, vNormal;
        void main() { vPosition = toWorld(aPosition); vNormal = toWorldNormal(aNormal); gl_Position = uViewProjection * vec4(vPosition, 1.0); }`,
      fragment:
        'in vec3 vPosition, vNormal; void main() { writePixel(shade(vec3(1.0), vPosition, vNormal, 0.8, 0.0), 1.0); }',
    });
    const draw = (renderer) =>
      shot((scene) => {
        showpiece(scene);
        scene.models.add('slab', { geometry: P.box({ size: [2, 0.2, 3] }), material: new P.Material(), renderer });
        new P.Mesh(scene, 'slab', { position: [0, 0.1, 1] });
      });
    return compare(await draw(), await draw(renderer));
  });
  expect(most).toBeLessThanOrEqual(1);
});
