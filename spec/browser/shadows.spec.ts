import { inPage } from '../support/browser.js';

/** In the page: the share of its light that each pixel keeps when shadows are on, with the ray through it. As text, which leaves it far faster. */
const KEPT = `async (fill, options) => {
  let camera;
  const draw = (shadows) => shot((scene) => (camera = fill(scene, shadows)), ({ canvas }) => {
    const bytes = picture(canvas);
    return Array.from({ length: canvas.width * canvas.height }, (_, i) => ({
      red: bytes[4 * i],
      ...camera.screenToRay((i % canvas.width) + 0.5, Math.floor(i / canvas.width) + 0.5),
    }));
  }, options);
  const [lit, shaded] = [await draw(false), await draw(true)];
  return JSON.stringify(lit.map((each, i) => ({ ...each, kept: shaded[i].red / each.red })).filter(({ red }) => red > 40));
}`;

const along = (origin, direction, t) => origin.map((value, i) => value + t * direction[i]);

/** How far along a ray a box or a sphere is first met, grown by `margin`; Infinity if never. */
function meet({ centre, half, radius }, origin, direction, margin = 0) {
  const from = origin.map((value, i) => value - centre[i]);
  if (radius) {
    const b = from.reduce((sum, value, i) => sum + value * direction[i], 0);
    const t = -b - Math.sqrt(b * b - Math.hypot(...from) ** 2 + (radius + margin) ** 2);
    return t > 0 || Math.hypot(...from) < radius + margin ? Math.max(t, 0) : Infinity;
  }
  const spans = from.map((value, i) =>
    [-1, 1].map((side) => (side * (half[i] + margin) - value) / direction[i]).sort((a, b) => a - b),
  );
  const enter = Math.max(0, ...spans.map(([near]) => near));
  const leave = Math.min(...spans.map(([, far]) => far));
  return enter < leave ? enter : Infinity;
}

const FLOOR = { centre: [0, -0.5, 0], half: [30, 0.5, 30] };
const CRATE = { centre: [-1, 0.5, 0], half: [0.5, 0.5, 0.5] };
const BALL = { centre: [1, 0.6, 0], radius: 0.6 };

/** Traces each pixel, and lists those that are wrong by more than `soft` metres of penumbra allow. */
function faultsOf(pixels, towards, soft, least = 100) {
  const found = { striped: 0, leaking: 0, lit: 0, dark: 0 };
  for (const { origin, direction, kept } of pixels) {
    const solids = [FLOOR, CRATE, BALL];
    const hits = solids.map((solid) => meet(solid, origin, direction));
    const t = Math.min(...hits);
    // A faceted sphere's outline is not a true one's, and a rasteriser rounds any.
    const grazes = (solid, by) =>
      meet(solid, origin, direction, by) < Infinity !== meet(solid, origin, direction, -by) < Infinity;
    if (t === Infinity || grazes(BALL, 0.02) || grazes(CRATE, 0.003)) continue;
    const point = along(origin, direction, t);
    // In a crease, a soft shadow's filter reaches the other side.
    if (hits[0] !== t && point[1] < soft) continue;
    const others = solids.filter((solid, i) => hits[i] !== t && solid !== FLOOR);
    const blocked = (margin) => others.some((solid) => meet(solid, point, towards(point), margin) < Infinity);
    if (!blocked(soft)) found[kept > 0.97 ? 'lit' : 'striped']++;
    else if (blocked(-soft)) found[kept < 0.05 ? 'dark' : 'leaking']++;
  }
  return { striped: found.striped, leaking: found.leaking, seen: Math.min(found.lit, found.dark) > least };
}

const drawSolids = ([KEPT, kind, light, far = 0, mirror = 1]) =>
  eval(KEPT)(
    (scene, shadows) => {
      const parent = new P.SceneNode(scene, { position: [far, 0, far] });
      show(scene, P.plane({ width: 60, depth: 60 }), {}, { parent });
      show(scene, P.box(), {}, { parent, position: [-1, 0.5, 0], scale: [mirror, 1, 1] });
      show(scene, P.sphere({ radius: 0.6 }), {}, { parent, position: [1, 0.6, 0], scale: [1, 1, mirror] });
      new P[kind](scene, { ...light, shadows, parent });
      return new P.Camera(scene, { position: [far + 1, 3.5, far + 4.5], fov: 45 }).lookAt([far, 0, far]);
    },
    { size: [160, 120] },
  );

const solidsUnder = async (...given) => JSON.parse(await inPage(drawSolids, [KEPT, ...given]));

const unit = (v) => v.map((value) => value / Math.hypot(...v));
const RIGHT = { striped: 0, leaking: 0, seen: true };

test.each([
  ['high', [0.3, -1, 0.35]],
  ['halfway', [-1, -1, 0.4]],
  ['low', [1, -0.2, 0.7]],
])('a %s directional light at the defaults shades what geometry says, with no stripes', async (_, direction) => {
  const pixels = await solidsUnder('DirectionalLight', { direction, intensity: 3 });
  expect(faultsOf(pixels, () => unit(direction.map((value) => -value)), 0.08, 20)).toEqual(RIGHT);
});

test('mirrored meshes 1,000 km out cast the same shadows', async () => {
  const pixels = await solidsUnder('DirectionalLight', { direction: [-1, -1, 0.4], intensity: 3 }, 1e6, -1);
  const near = pixels.map((each) => ({ ...each, origin: along(each.origin, [1, 0, 1], -1e6) }));
  expect(faultsOf(near, () => unit([1, 1, -0.4]), 0.08)).toEqual(RIGHT);
});

test.each([
  ['a point light', 'PointLight', { position: [0, 1.6, -0.8], intensity: 12 }],
  [
    'a narrow spot light',
    'SpotLight',
    { position: [0.5, 4, -3], direction: [-0.1, -1, 1], intensity: 70, innerAngle: 0.5, outerAngle: 0.6 },
  ],
  [
    'a wide spot light',
    'SpotLight',
    { position: [0, 1.8, -1], direction: [0.2, -1, 0.2], intensity: 12, innerAngle: 1.4, outerAngle: 1.5 },
  ],
])('%s shades what geometry says', async (_, kind, light) => {
  const pixels = await solidsUnder(kind, light);
  expect(faultsOf(pixels, (point) => unit(along(light.position, point, -1)), 0.08)).toEqual(RIGHT);
});

test.each([[[0, -1, 0.4]], [[0.2, -1, 1]], [[-0.2, -0.25, 1]]])(
  'under a directional light along %j, a shadow starts at the foot of its box',
  async (direction) => {
    const found = await inPage(async (direction) => {
      let camera;
      const enter = (scene) => {
        camera = new P.Camera(scene, { position: [0, 3, 4], fov: 20 }).lookAt([0, 0, 0.5]);
        show(scene, P.plane({ width: 60, depth: 60 }), {});
        show(scene, P.box(), {}, { position: [0, 0.5, 0] });
        new P.DirectionalLight(scene, { direction, intensity: 3, shadows: true });
      };
      const points = [
        [0, 0, 0.51],
        [0, 0, 0.53],
        [0, 0, 0.6],
        [0.8, 0, 0.5],
      ];
      return shot(enter, ({ canvas }) => points.map((point) => pixelAt(canvas, camera, point)[0]), {
        size: [200, 200],
      });
    }, direction);
    expect(found.slice(0, 3)).toEqual([0, 0, 0]);
    expect(found[3]).toBeGreaterThan(100);
  },
);

test('shadows reach as far as their distance, and what is out of view casts them', async () => {
  const found = await inPage(async () => {
    const depths = [3, 9, 25, 80, 400];
    const reds = [];
    for (const depth of depths) {
      const enter = (scene) => {
        new P.Camera(scene);
        show(scene, square(), {}, { position: [0, 0, -depth], scale: depth });
        // Behind the camera, and over the left half of the wall.
        show(scene, P.box({ size: [1000, 1000, 1] }), {}, { position: [-500, 0, 50] });
        new P.DirectionalLight(scene, { intensity: 3, shadows: true });
      };
      reds.push(await shot(enter, ({ canvas }) => [29, 34].map((x) => row(canvas)[x] > 200)));
    }
    return reds;
  });
  expect(found).toEqual([...Array(4).fill([false, true]), [true, true]]);
});

test('the edge of a shadow is soft, and holds still while the camera moves', async () => {
  const rows = await inPage(async () => {
    let camera;
    const { canvas, engine } = await stage((scene) => {
      camera = flatCamera(scene, 0.64, { position: [0, 0, 20] });
      show(scene, square(), {}, { scale: 9 });
      show(scene, P.box({ size: [4, 4, 1] }), {}, { position: [-3, 0, 30] }).roll(0.3);
      new P.DirectionalLight(scene, { direction: [0.03, 0, -1], intensity: 3, shadows: true });
    });
    // Each step is a whole number of pixels, and no whole number of texels.
    return [0, 3, 7].map((pixels) => {
      camera.teleport([pixels / 100, 0, 20]);
      engine.step();
      return row(canvas).slice(8 - pixels, 64 - pixels);
    });
  });
  expect(rows[0].filter((red) => red > 10 && red < 235).length).toBeGreaterThan(6);
  expect(rows[0][0]).toBe(0);
  expect(rows[0].at(-1) > 235).toBe(true);
  for (const other of rows)
    expect(Math.max(...other.map((red, x) => Math.abs(red - rows[0][x])))).toBeLessThanOrEqual(2);
});

test('masked materials cast shadows with holes, transparent ones if half opaque, and unlit or opted-out meshes none', async () => {
  const found = await inPage(async () => {
    const colorMap = new P.Texture(
      image(2, 1, (x) => [255, 255, 255, x ? 60 : 220]),
      { filter: 'nearest' },
    );
    const cut = P.defineMaterialExtension({
      name: 'cut',
      fragment: 'void surface(inout Surface s) { s.alpha = step(0.5, vUv.x); }',
    });
    const slide = P.defineMaterialExtension({
      name: 'slid',
      vertex: 'void vertex(inout Vertex v) { v.position.x += 0.5; }',
    });
    const casters = {
      opaque: [{ colorMap }],
      mask: [{ colorMap, alphaMode: 'mask' }],
      blend: [{ colorMap, alphaMode: 'blend' }],
      thick: [{ opacity: 0.7 }],
      thin: [{ opacity: 0.3 }],
      faded: [{}, { opacity: 0.3 }],
      unlit: [{ unlit: true }],
      unlitAsked: [{ unlit: true, castShadows: true }],
      refused: [{ castShadows: false }],
      otherLayer: [{}, { layer: 2 }],
      otherLayerAsked: [{}, { layer: 2 }, { layers: [2] }],
      ownMask: [{ alphaMode: 'mask', extensions: [cut()] }],
      ownMove: [{ extensions: [slide()] }],
    };
    const found = {};
    for (const [name, [material, options, shadows = true]] of Object.entries(casters)) {
      const enter = (scene) => {
        flatCamera(scene, 2, { layers: [0] });
        show(scene, square(), {}, { scale: 2 });
        show(scene, square(), material, { position: [0, 0, 6], scale: 2, ...options });
        new P.DirectionalLight(scene, { intensity: 3, shadows });
      };
      found[name] = await shot(enter, ({ canvas }) => [16, 48].map((x) => (row(canvas)[x] > 200 ? '.' : '#')).join(''));
    }
    return found;
  });
  expect(found).toEqual({
    ...{ opaque: '##', mask: '#.', blend: '#.', thick: '##', thin: '..', faded: '..', unlit: '..', unlitAsked: '##' },
    ...{ refused: '..', otherLayer: '..', otherLayerAsked: '##', ownMask: '.#', ownMove: '.#' },
  });
});

test.each([1, 1.3, 2.7])('no light shows between the cascades, under a roof and from %d m up', async (height) => {
  const lit = await inPage(
    (height) =>
      shot(
        (scene) => {
          new P.Camera(scene, { position: [0, height, 3] }).lookAt([0, 0, 0]);
          new P.DirectionalLight(scene, { direction: [-1, -2, -1], intensity: 2, shadows: true });
          show(scene, P.plane({ width: 60, depth: 60 }), {}, { position: [0, -0.6, 0] });
          show(scene, P.box({ size: [80, 0.2, 80] }), {}, { position: [0, 3, 0] });
        },
        ({ canvas }) => picture(canvas).filter((value, i) => i % 4 < 3 && value > 0).length,
        { size: [32, 200] },
      ),
    height,
  );
  expect(lit).toBe(0);
});

test('a sprite casts a shadow only if its sheet says so', async () => {
  const floors = await inPage(async () => {
    const found = [];
    for (const castShadows of [undefined, true]) {
      const fill = (scene) => {
        new P.Camera(scene, { position: [0, 1, 3] }).lookAt([0, 0, 0]);
        new P.DirectionalLight(scene, { direction: [0, -1, 0], intensity: 2, shadows: true });
        show(scene, P.plane({ width: 9, depth: 9 }), {});
        scene.models.add('leaf', new P.SpriteSheet(swatch(0, 255, 0, 255), { castShadows }));
        new P.Sprite(scene, 'leaf', { position: [0, 3, 0] });
      };
      found.push(await shot(fill, ({ canvas }) => pixel(canvas)[0] > 100));
    }
    return found;
  });
  expect(floors).toEqual([true, false]);
});

test('a surface that is shaded from any distance outside the map is still drawn, and does not hang the GPU', async () => {
  const colors = await inPage(() =>
    shot(
      (scene) => {
        const fragment = 'void surface(inout Surface s) { s.position.xy += exp2(10.0 + gl_FragCoord.xy * 0.25); }';
        const astray = P.defineMaterialExtension({ name: 'astray', fragment });
        flatCamera(scene);
        new P.DirectionalLight(scene, { shadows: true });
        show(scene, square(), { emissive: 'red', extensions: [astray()] });
      },
      ({ canvas }) => [...new Set(row(canvas))],
    ),
  );
  expect(colors).toEqual([255]);
});
