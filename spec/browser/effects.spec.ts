import { inNewPage, inPage, rgb, toByte } from '../support/browser.js';

/** In the page: the centre of a flat colour, under effects that are given as the text of a statement. */
const flat = async (cases) => {
  const found = [];
  for (const [color, effects] of cases) {
    const enter = (scene) => (flatCamera(scene), show(scene, square(), { unlit: true, color }), eval(effects));
    found.push(await shot(enter, ({ canvas }) => pixel(canvas)));
  }
  return found;
};
const greys = (values) => values.map((value) => rgb([value, value, value]));

test.each([
  [[8, 4, 2], 4],
  [[2], 2],
  [[], 0],
])('a GPU that offers %j samples of half floats is asked for %d', async (offered, samples) => {
  const found = await inNewPage(async (offered) => {
    const context = WebGL2RenderingContext.prototype;
    const asked = [];
    const { renderbufferStorage, renderbufferStorageMultisample } = context;
    context.getInternalformatParameter = () => Int32Array.from(offered);
    context.renderbufferStorageMultisample = function (...given) {
      if (given[2] === this.RGBA16F) asked.push(given[1]);
      renderbufferStorageMultisample.apply(this, given);
    };
    // OpenGL ES 3.0 defines this call as the multisample call with 0 samples.
    context.renderbufferStorage = function (...given) {
      if (given[1] === this.RGBA16F) asked.push(0);
      renderbufferStorage.apply(this, given);
    };
    const enter = (scene) => {
      flatCamera(scene);
      show(scene, square(), { unlit: true, color: '#808080' });
      new P.ToneMapping(scene, { curve: 'none' });
    };
    const { canvas } = await stage(enter, { antialias: true });
    return { requestedSamples: asked, color: pixel(canvas) };
  }, offered);
  expect(found).toEqual({ requestedSamples: [samples], color: greys([128])[0] });
});

test('#808080 is 128 as a colour, a texture and a widget, with and without a neutral pass', async () => {
  const found = await inPage(async () => {
    const found = [];
    for (const post of [
      () => {},
      (scene) => new P.ToneMapping(scene, { curve: 'none' }),
      (scene) => new P.ColorGrading(scene),
    ]) {
      const enter = (scene) => {
        flatCamera(scene, 2);
        scene.background = '#808080';
        show(scene, square(), { unlit: true, color: '#808080' }, { position: [-0.5, 0.5, 0] });
        show(scene, square(), { unlit: true, colorMap: swatch(128, 128, 128, 255) }, { position: [0.5, 0.5, 0] });
        post(scene);
      };
      const read = ({ canvas, engine, scene }) => {
        const drawn = [pixel(canvas, 16, 16), pixel(canvas, 48, 16), pixel(canvas, 32, 48)];
        scene.background = 'red';
        new P.Backdrop(scene, { color: '#808080' });
        engine.step();
        return [...drawn, pixel(canvas, 32, 48)];
      };
      found.push(...(await shot(enter, read)));
    }
    return found;
  });
  expect(found).toEqual(greys(Array(12).fill(128)));
});

test('each tone curve is its published one, after exposure and before gamma', async () => {
  const hable = (x) => (x * (0.15 * x + 0.1 * 0.5) + 0.2 * 0.02) / (x * (0.15 * x + 0.5) + 0.2 * 0.3) - 0.02 / 0.3;
  const aces = (x) => (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081);
  const cases = [
    [3, {}, 3 / 4],
    [3, { exposure: 0.1 }, 0.3 / 1.3],
    [3, { curve: 'none', exposure: 0.1 }, 0.3],
    [0.25, { curve: 'none', gamma: 4.4 }, 0.5],
    [0.9, { curve: 'aces' }, aces(0.9 / 0.6)],
    [2, { curve: 'uncharted2' }, hable(4) / hable(11.2)],
    [0.5, { curve: 'neutral' }, 0.46],
    [1.24, { curve: 'neutral' }, 1 - 0.24 ** 2 / (1.2 + 0.24 - 0.76)],
  ];
  const found = await inPage(
    flat,
    cases.map(([c, options]) => [[c, c, c], `new P.ToneMapping(scene, ${JSON.stringify(options)})`]),
  );
  expect(found).toEqual(greys(cases.map(([, , wanted]) => toByte(wanted))));
});

test('grading works in sRGB, and a table can swap the channels', async () => {
  const table = 'new P.Texture(image(16, 4, (x, y) => [85 * (x >> 2), 85 * (x & 3), 85 * y, 255]))';
  const grades = ['brightness: 0.1', 'contrast: 1.5', 'saturation: 0', 'tint: [1, 0, 1]', `lookup: ${table}`];
  const found = await inPage(
    flat,
    grades.map((grade) => ['rgb(200, 100, 50)', `new P.ColorGrading(scene, { ${grade} })`]),
  );
  const luma = toByte(
    [200, 100, 50].reduce((sum, c, i) => sum + [0.2126, 0.7152, 0.0722][i] * ((c / 255 + 0.055) / 1.055) ** 2.4, 0),
  );
  expect(found).toEqual(
    [
      [225.5, 125.5, 75.5],
      [236, 86, 11],
      [luma, luma, luma],
      [200, 0, 50],
      [50, 200, 100],
    ].map((c) => rgb(c)),
  );
});

test('a vignette darkens the corners by its intensity, and leaves the middle', async () => {
  const found = await inPage(() =>
    shot(
      (scene) => (flatCamera(scene), (scene.background = 'white'), new P.Vignette(scene)),
      ({ canvas }) => [pixel(canvas, 0, 0), pixel(canvas, 63, 63), pixel(canvas, 32, 32), pixel(canvas, 10, 32)],
    ),
  );
  expect(found).toEqual(greys([toByte(0.6), toByte(0.6), 255, 255]));
});

test('bloom spreads its share of the light above the threshold, and leaves a dimmer image as it was', async () => {
  const found = await inPage(async () => {
    const draw = (level, bloom) =>
      shot(
        (scene) => {
          flatCamera(scene, 16);
          show(scene, square(), { unlit: true, color: [level, level, level] });
          new P.ToneMapping(scene, { curve: 'none', exposure: 0.1 });
          new P.Bloom(scene, { enabled: bloom, intensity: 1 });
        },
        undefined,
        { size: [128, 128] },
      );
    const linear = (byte) => (byte < 11 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
    const total = (bytes) => bytes.reduce((sum, byte, i) => sum + (i % 4 ? 0 : linear(byte)), 0);
    const plain = await draw(5, false);
    const glowing = await draw(5, true);
    const beside = [70, 74, 82].map((x) => glowing[4 * (64 * 128 + x)]);
    return {
      dim: difference(await draw(0.99, false), await draw(0.99, true)),
      gain: total(glowing) / total(plain),
      beside,
    };
  });
  expect(found.dim).toBe(0);
  // Less a little, since the brightest pixels are weighed down.
  expect([found.gain]).toEqual(rgb([1 + 4 / 5 - 0.05], 0.06));
  expect(found.beside).toEqual(found.beside.toSorted((a, b) => b - a));
  expect(found.beside[2]).toBeGreaterThan(0);
});

test('SSAO darkens the ambient light of a crease, and not open floor, direct light or transparent objects', async () => {
  const found = await inPage(async () => {
    let camera;
    const draw = (lighting, ssao, read) =>
      shot(
        (scene) => {
          camera = new P.Camera(scene, { position: [1, 2, 4] }).lookAt([0, 0, 0]);
          show(scene, P.plane({ width: 40, depth: 40 }), {});
          show(scene, P.box({ size: [40, 8, 1] }), {}, { position: [0, 0, -0.5] });
          lighting(scene);
          if (ssao) new P.Ssao(scene);
        },
        read,
        { size: [128, 128] },
      );
    const sun = (scene) => new P.DirectionalLight(scene, { direction: [0, -1, -1], intensity: 2 });
    const ambient = (scene) => (scene.ambient = 'white');
    const veiled = (scene) => (
      ambient(scene),
      show(scene, square(), { opacity: 0.999 }, { position: [0.3, 0.6, 1.2] })
    );
    const probe = ({ canvas }) =>
      [
        [0, 0.02, 0],
        [0, 0, 1.5],
        [0, 1.5, 0],
      ].map((point) => pixelAt(canvas, camera, point)[0]);
    return {
      ambient: await draw(ambient, true, probe),
      veiled: await draw(veiled, true, probe),
      directLightDifference: compare(await draw(sun, true), await draw(sun, false)).most,
    };
  });
  expect(found.ambient[0]).toBeLessThan(220);
  expect(found.ambient.slice(1)).toEqual([255, 255]);
  expect(found.veiled).toEqual([255, 255, 255]);
  expect(found.directLightDifference).toBe(0);
});

test('depth of field leaves what is in focus sharp, even before a blur, and spreads the rest by its radius', async () => {
  const { focused, half, full, fronted } = await inPage(async () => {
    const softPixels = (distance, wall) =>
      shot(
        (scene) => {
          flatCamera(scene, 1, { position: [0, 0, 0], far: 40 });
          show(scene, square(), { unlit: true }, { position: [0.5, 0, -distance] });
          show(scene, square(), { unlit: true, color: 'black' }, { position: [0, 0, -(wall ?? distance + 0.01)] });
          new P.DepthOfField(scene, { radius: 8, samples: 128 });
        },
        ({ canvas }) => row(canvas).filter((red) => red > 0 && red < 255).length,
      );
    return {
      focused: await softPixels(10),
      half: await softPixels(12.5),
      full: await softPixels(4),
      fronted: await softPixels(10, 30),
    };
  });
  expect(focused).toBe(0);
  expect(fronted).toBe(0);
  expect(half).toEqual(rgb([8], 2)[0]);
  expect(full).toEqual(rgb([16], 2)[0]);
});

test('motion blur smears a mover or a turning camera along the way, and nothing still, carried or teleported', async () => {
  const found = await inPage(async () => {
    const softness = (move, camera = flatCamera) => {
      const things = {};
      const enter = (scene) => {
        things.camera = camera(scene, 4);
        things.mesh = show(scene, square(), { unlit: true }, { position: [-0.5, 0, 0] });
        new P.MotionBlur(scene, { samples: 32 });
        P.every(scene, 1 / 60, () => move(things));
      };
      return shot(enter, ({ canvas, engine }) => {
        engine.step();
        const bytes = picture(canvas);
        const soft = (at) =>
          Array.from({ length: 64 }, (_, i) => bytes[4 * at(i)]).filter((red) => red > 0 && red < 255).length;
        return [soft((x) => 64 * 32 + x), soft((y) => 64 * y + 32)];
      });
    };
    const lens = (scene) => new P.Camera(scene, { position: [0, 0, 5], fov: (360 / Math.PI) * Math.atan(0.4) });
    return {
      still: await softness(() => {}),
      across: await softness(({ mesh }) => mesh.translate(0.5, 0, 0)),
      teleported: await softness(({ mesh }) => mesh.teleport([0, 0, 0])),
      carried: await softness(({ mesh, camera }) => [mesh, camera].forEach((node) => node.translate(0.5, 0, 0))),
      turned: await softness(({ camera }) => camera.pan(0.1), lens),
    };
  });
  // Half a metre is 8 pixels, which each of two edges is spread over.
  const smeared = [rgb([17], 3)[0], 0];
  expect(found).toEqual({
    still: [0, 0],
    across: smeared,
    teleported: [0, 0],
    carried: [0, 0],
    turned: [smeared[0], expect.any(Number)],
  });
});

test.each(['Fxaa', 'Msaa'])('%s brings a slanted edge nearer to its true cover, and leaves the rest', async (name) => {
  const found = await inPage(async (name) => {
    const draw = (enabled, side = 64) =>
      shot(
        (scene) => {
          flatCamera(scene);
          show(scene, square(), { unlit: true }, { position: [0, -2, 0], scale: 4 }).roll(0.15);
          new P[name](scene, { enabled });
        },
        undefined,
        { size: [side, side] },
      );
    const jagged = await draw(false);
    const smooth = await draw(true);
    const fine = await draw(false, 512);
    const cover = image(64, 64, (x, y) => {
      let sum = 0;
      for (let i = 0; i < 64; i++) sum += fine[4 * ((8 * y + (i >> 3)) * 512 + 8 * x + (i & 7))];
      return Array(4).fill(sum / 64);
    }).pixels;
    const error = (bytes) => bytes.reduce((sum, value, i) => sum + (i % 4 ? 0 : (value - cover[i]) ** 2), 0);
    const strays = smooth.filter((value, i) => value !== jagged[i] && cover[i - 512] === cover[i + 512]).length;
    return { gain: error(jagged) / error(smooth), strays };
  }, name);
  expect(found.gain).toBeGreaterThan(2);
  expect(found.strays).toBe(0);
});

test("effects keep the engine's multisampling, unless Msaa or the quality settings say not", async () => {
  const found = await inPage(async () => {
    const isSmooth = (more) =>
      shot(
        (scene) => (flatCamera(scene, 2), show(scene, square(), { unlit: true }).roll(0.3), more(scene)),
        ({ canvas }) => picture(canvas).some((value) => value > 0 && value < 255),
        { antialias: true },
      );
    return {
      withEffect: await isSmooth((scene) => new P.ColorGrading(scene)),
      msaaDisabled: await isSmooth((scene) => new P.Msaa(scene, { enabled: false })),
      msaaOffInQuality: await isSmooth(
        (scene) => (new P.ColorGrading(scene), scene.engine.use(P.Quality).set({ msaa: false })),
      ),
    };
  });
  expect(found).toEqual({ withEffect: true, msaaDisabled: false, msaaOffInQuality: false });
});

test('effects are for each camera on the canvas or for the one named, the right way up, and over what is there', async () => {
  const found = await inPage(() => {
    const tinted = P.defineScreenShader({
      name: 'tinted',
      fragment: 'uniform vec3 tint; vec4 apply(vec4 c) { return c * vec4(tint, 1.0); }',
    });
    const enter = (scene) => {
      scene.background = 'white';
      const target = new P.RenderTarget(scene, { width: 8, height: 8 });
      const camera = flatCamera(scene, 1, { target, layers: [] });
      flatCamera(scene, 1, { viewport: [0, 0, 0.5, 1], layers: [] });
      flatCamera(scene, 1, { viewport: [0.5, 0, 0.5, 1], layers: [1] });
      flatCamera(scene, 1, { viewport: [0, 0, 1, 1], layers: [2], background: null });
      show(scene, square(), { unlit: true, colorMap: target.texture }, { layer: 1, position: [0, 0.5, 0] });
      show(scene, square(), { unlit: true, color: 'blue' }, { layer: 2, position: [-0.75, -0.75, 0] });
      new P.ShaderEffect(scene, { shader: tinted, inputs: { tint: [0, 1, 1] } });
      new P.ShaderEffect(scene, { shader: tinted, inputs: () => ({ tint: [1, 1, 0] }), camera });
    };
    return shot(enter, ({ canvas }) => ({
      topLeft: pixel(canvas, 8, 8),
      topRight: pixel(canvas, 48, 8),
      bottomRight: pixel(canvas, 48, 56),
      bottomLeft: pixel(canvas, 8, 56),
    }));
  });
  expect(found).toEqual({
    topLeft: [0, 255, 255],
    topRight: [0, 255, 0],
    bottomRight: [0, 255, 255],
    bottomLeft: [0, 0, 255],
  });
});

test('effects that share a pass keep their own macros, and a member may have the name of a uniform', async () => {
  const found = await inPage(() =>
    shot(
      (scene) => {
        flatCamera(scene);
        const add = (fragment, inputs) =>
          new P.ShaderEffect(scene, { shader: P.defineScreenShader({ name: 'own', fragment }), inputs });
        add('#define K 0.2\n#define RED\nvec4 apply(vec4 color) { return vec4(K, 0.0, 0.0, 1.0); }');
        add(
          `#define K 0.5
          uniform vec3 tint;
          struct Paint { vec3 tint; float apply; };
          vec4 apply(vec4 color) {
            Paint paint = Paint(tint, K);
            #ifdef RED
            color.r = 1.0;
            #endif
            return color + vec4(paint.tint * paint.apply, 0.0);
          }`,
          { tint: 'lime' },
        );
      },
      ({ canvas }) => pixel(canvas),
    ),
  );
  expect(found).toEqual(rgb([toByte(0.2), toByte(0.5), 0]));
});
