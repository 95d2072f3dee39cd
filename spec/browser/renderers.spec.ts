import { inPage, openPage, rgb, toByte } from '../support/browser.js';

const BLACK = [0, 0, 0];
const RED = [255, 0, 0];
const GREEN = [0, 255, 0];
const BLUE = [0, 0, 255];
const WHITE = [255, 255, 255];

test("a user's renderer draws each mesh and each instance by its own attributes", async () => {
  const found = await inPage(async () => {
    const renderer = P.defineRenderer({
      name: 'lifted',
      layout: { lift: 'float', paint: 'vec3', fade: 'vec2' },
      vertex: `in vec3 aPosition; in float lift; in vec3 paint; in vec2 fade; flat out vec3 vPaint;
        const float PI = 3.14;
        void main() {
          vPaint = paint * fade.y * iColor.rgb;
          gl_Position = uViewProjection * vec4(toWorld(aPosition) + vec3(0.0, lift, 0.0), 1.0);
        }`,
      fragment: 'flat in vec3 vPaint; void main() { writePixel(vPaint, 1.0); }',
    });
    const { canvas, engine } = await stage((scene) => {
      flatCamera(scene, 4);
      const attributes = { paint: [1, 0, 0], fade: [0, 1] };
      scene.models.add('tile', { geometry: P.quad(), material: new P.Material(), renderer, attributes, margin: 9 });
      new P.Mesh(scene, 'tile', { position: [-1.5, 0.5, 0] });
      new P.Mesh(scene, 'tile', { position: [-0.5, -8, 0] }).setAttributes(renderer, { lift: 8.5, paint: [0, 1, 0] });
      const place = (i) => ({ position: [0.5 + i, 0.5, 0], attributes: { paint: [0, 0, 1] } });
      const tiles = new P.Instances(scene, 'tile', { count: 2, place });
      tiles.attribute(renderer, 'fade')[3] = 0.25;
      tiles.update();
    });
    return { drawCalls: engine.stats.drawCalls, colors: [8, 24, 40, 56].map((x) => pixel(canvas, x, 24)) };
  });
  expect(found).toEqual({ drawCalls: 2, colors: [RED, GREEN, BLUE, rgb([0, 0, toByte(0.25)])] });
});

test('a lit renderer shades as the built-in one does', async () => {
  const found = await inPage(async () => {
    const renderer = P.defineRenderer({
      name: 'mine',
      lit: true,
      vertex: `in vec3 aPosition, aNormal; out vec3 vPosition, vNormal;
        void main() { vNormal = toWorldNormal(aNormal); vPosition = toWorld(aPosition); gl_Position = uViewProjection * vec4(vPosition, 1.0); }`,
      fragment:
        'in vec3 vPosition, vNormal; void main() { writePixel(shade(vec3(1.0), vPosition, vNormal, 0.8, 0.0), 1.0); }',
    });
    const draw = async (renderer) => {
      const { canvas } = await stage((scene) => {
        new P.Camera(scene, { position: [0, 0, 2] });
        new P.DirectionalLight(scene, { direction: [-1, -1, -1], intensity: 2 });
        scene.ambient = [0.1, 0, 0];
        scene.models.add('ball', { geometry: P.sphere(), material: new P.Material(), renderer });
        new P.Mesh(scene, 'ball', { scale: [-2, 1, 1] });
      });
      return picture(canvas);
    };
    const mine = await draw(renderer);
    const builtIn = await draw(P.litRenderer);
    return {
      largestDifference: Math.max(...mine.map((value, i) => Math.abs(value - builtIn[i]))),
      distinctValues: new Set(mine).size,
    };
  });
  expect(found.largestDifference).toBeLessThanOrEqual(1);
  expect(found.distinctValues).toBeGreaterThan(100);
});

test('a shader that does not compile gives the line of the source as it was written, and leaves nothing', async () => {
  const found = await inPage(async () => {
    const shaders = {
      vertex:
        '#version 300 es\r\n/* two\r\nlines */ in vec3 aPosition;\r\nvoid main() {\r\n  gl_Position = vec4(aPosition, 1.0);\r\n}',
      fragment: 'void main() {\n  writePixel(vec3(1.0), 1.0);\n}',
    };
    const messages = [];
    const programs = [];
    for (const broken of ['vertex', 'fragment']) {
      const { scene, engine, ended } = await stage((scene) => flatCamera(scene));
      const renderer = P.defineRenderer({
        name: 'mine',
        ...shaders,
        [broken]: shaders[broken].replace(', 1.0', ', oops'),
      });
      show(scene, P.box(), { unlit: true });
      scene.models.add(broken, { geometry: P.box(), material: new P.Material(), renderer });
      new P.Mesh(scene, broken);
      engine.step();
      messages.push(await ended.catch((error) => `${error.code} ${error.message}`));
      programs.push(engine.stats.programs);
    }
    return { messages, programs };
  });
  expect(found.messages).toEqual([
    expect.stringMatching(
      /^bad-shader .*"mine".*\n[^]*Line 5 of the vertex shader: 'oops'.*\n +gl_Position = vec4\(aPosition, oops\);/,
    ),
    expect.stringMatching(/\nLine 2 of the fragment shader: 'oops'.*\n +writePixel\(vec3\(1.0\), oops\);/),
  ]);
  expect(found.programs).toEqual([0, 0]);
});

test('a sprite shows its frame with no bleed, at its anchor and size, and flips', async () => {
  const found = await inPage(async () => {
    // Red, green on top; blue, clear below.
    const pixels = Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 9, 9, 9, 0);
    const texture = new P.Texture({ width: 2, height: 2, pixels }, { mipmaps: false });
    const { canvas, engine, scene } = await stage((scene) => flatCamera(scene, 4));
    const regions = { all: [0, 0, 2, 2], green: [1, 0, 1, 1], top: [0, 0, 2, 1] };
    scene.models.add('atlas', new P.SpriteSheet(texture, { regions, height: 2, anchor: [0, 1] }));
    const sprite = new P.Sprite(scene, 'atlas', { frame: 'green' });
    engine.step();
    const green = { inkBox: inkBox(canvas), left: pixel(canvas, 32, 31), right: pixel(canvas, 47, 16) };
    sprite.frame = 'top';
    sprite.setScale(-1, 1, 1);
    engine.step();
    const flipped = { inkBox: inkBox(canvas), left: pixel(canvas, 2, 20), right: pixel(canvas, 29, 20) };
    sprite.frame = 0;
    engine.step();
    return { green, flipped, afterFrameChange: pixel(canvas, 2, 30) };
  });
  expect(found).toEqual({
    green: { inkBox: [32, 16, 48, 32], left: GREEN, right: GREEN },
    flipped: { inkBox: [0, 16, 32, 32], left: GREEN, right: RED },
    afterFrameChange: BLACK,
  });
});

test('a billboard faces the camera, an upright one only turns, and a flat one does neither', async () => {
  const found = await inPage(async () => {
    const texture = new P.Texture({ width: 1, height: 1, pixels: new Uint8Array(4).fill(255) });
    const sizes = [];
    for (const facing of ['camera', 'upright', 'node']) {
      const { canvas } = await stage((scene) => {
        flatCamera(scene, 2)
          .setPosition(0, 0, 0)
          .setEuler(-Math.PI / 3, Math.PI / 2, 0)
          .translate(0, 0, 5, 'own');
        scene.models.add('white', new P.SpriteSheet(texture, { facing }));
        new P.Sprite(scene, 'white');
      });
      sizes.push(inkBox(canvas).join());
    }
    return sizes;
  });
  expect(found).toEqual(['16,16,48,48', '16,24,48,40', 'Infinity,Infinity,0,0']);
});

test.each([1, 2])(
  'a line has its width in CSS pixels at a ratio of %d, round ends, and its two colours',
  async (ratio) => {
    const page = await openPage('', { deviceScaleFactor: ratio });
    const found = await page.evaluate(async (ratio) => {
      const { canvas } = await stage((scene) => {
        flatCamera(scene, 64);
        new P.Lines(scene, { width: 20 }).add({ from: [-16, 0, 0], to: [16, 0, 0], color: 'red', endColor: 'blue' });
      });
      const at = (x, y) => pixel(canvas, x * ratio, y * ratio);
      return {
        inkBox: inkBox(canvas).map((edge) => edge / ratio),
        outsideCap: at(7, 23),
        start: at(7, 32),
        middle: at(32, 23),
        end: at(56, 32),
      };
    }, ratio);
    expect(found).toEqual({
      inkBox: [6, 22, 58, 42],
      outsideCap: BLACK,
      start: RED,
      middle: rgb([toByte(0.5), 0, toByte(0.5)], 3),
      end: BLUE,
    });
  },
);

test('a width in metres shrinks with distance, and a line that passes behind the camera is cut there', async () => {
  const found = await inPage(async () => {
    const { canvas, engine, scene } = await stage((scene) => new P.Camera(scene, { fov: 90 }));
    const lines = new P.Lines(scene, { units: 'meters', width: 1 });
    const heightAt = (z) => {
      lines.clear().add({ from: [-99, 0, z], to: [99, 0, z] });
      engine.step();
      return inkBox(canvas)[3] - inkBox(canvas)[1];
    };
    const heights = [heightAt(-2), heightAt(-8)];
    lines.destroy();
    new P.Lines(scene, { width: 2, lines: [{ from: [0, -1, -4], to: [0, -1, 50] }] });
    engine.step();
    return { heights, clippedInkBox: inkBox(canvas) };
  });
  expect(found).toEqual({ heights: [16, 4], clippedInkBox: [31, 39, 33, 64] });
});

test('points are round or square, of any size, and are drawn while their centres are off the canvas', async () => {
  const found = await inPage(async () => {
    const { canvas, engine, scene } = await stage((scene) => flatCamera(scene, 64));
    const look = (options, position) => {
      const points = new P.Points(scene, { ...options, points: [{ position }] });
      engine.step();
      points.destroy();
      return { inkBox: inkBox(canvas), area: picture(canvas).filter((value, i) => i % 4 === 0 && value).length };
    };
    return {
      round: look({ size: 40 }, [0, 0, 0]),
      centeredOffScreen: look({ size: 600, shape: 'square' }, [322, 0, 0]),
      inMeters: look({ size: 20, units: 'meters', shape: 'square' }, [0, -40, 0]),
    };
  });
  expect(found).toEqual({
    round: { inkBox: [12, 12, 52, 52], area: rgb([Math.PI * 400], 12)[0] },
    centeredOffScreen: { inkBox: [54, 0, 64, 64], area: 640 },
    inMeters: { inkBox: [22, 62, 42, 64], area: 40 },
  });
});

test('instances of a hierarchy look as meshes of it do: turned, mirrored, tinted and lit', async () => {
  const found = await inPage(async () => {
    const draw = async (asInstances) => {
      const enter = (scene) => {
        const { random } = scene;
        const point = (reach) => [0, 1, 2].map(() => random.range(-reach, reach));
        new P.Camera(scene, { position: [0, 0, 14] });
        new P.DirectionalLight(scene, { direction: [-1, -2, -3], intensity: 3 });
        const parts = [{ geometry: P.cone({ segments: 5 }), material: new P.Material() }];
        const inner = { parent: 0, position: [1, 0, 0], rotation: [1, 2, 0, 1], scale: [-1, 2, 1], parts };
        scene.models.add('pair', new P.Model([{ parts }, inner]));
        const poses = Array.from({ length: 600 }, () => ({
          position: point(15),
          rotation: [...point(1), 1],
          scale: point(1),
          tint: point(1).map(Math.abs),
        }));
        const parent = new P.SceneNode(scene, { scale: [1, -1, 1] }).pan(0.4);
        if (asInstances) new P.Instances(scene, 'pair', { count: 600, place: (i) => poses[i], parent });
        else for (const pose of poses) new P.Mesh(scene, 'pair', { ...pose, parent });
      };
      return picture((await stage(enter, { size: [128, 128] })).canvas);
    };
    const instances = await draw(true);
    const meshes = await draw(false);
    const count = (test) => meshes.filter((value, i) => i % 4 < 3 && test(value, instances[i])).length;
    return { differing: count((a, b) => Math.abs(a - b) > 2), lit: count((a) => a > 20) };
  });
  expect(found.differing).toBeLessThan(30);
  expect(found.lit).toBeGreaterThan(4000);
});

test('a cross-fade covers each pixel with one level or the other, more of the new as it goes', async () => {
  const found = await inPage(async () => {
    const { canvas, engine, scene } = await stage(() => {});
    const camera = flatCamera(scene, 1);
    for (const color of ['red', 'blue'])
      scene.models.add(color, { geometry: P.quad(), material: new P.Material({ color, unlit: true }) });
    new P.LodMesh(scene, [{ model: 'red', until: 10 }, { model: 'blue' }], { fade: 1 });
    engine.step();
    camera.setPosition(0, 0, 20);
    engine.step();
    return [0, 1, 2, 3, 4].map((quarter) => {
      if (quarter > 0) engine.step(0.25);
      const [red, blue] = [0, 2].map(
        (channel) => picture(canvas).filter((value, i) => i % 4 === channel && value === 255).length,
      );
      return { covered: red + blue, blueShare: Math.round((20 * blue) / 4096) / 20 };
    });
  });
  expect(found).toEqual([0, 0.25, 0.5, 0.75, 1].map((blueShare) => ({ covered: 4096, blueShare })));
});

test("a far level can be a sprite, and keeps the mesh's tint", async () => {
  const found = await inPage(async () => {
    const { canvas } = await stage((scene) => {
      flatCamera(scene, 2);
      const texture = new P.Texture({ width: 1, height: 1, pixels: Uint8Array.of(255, 255, 0, 255) });
      scene.models.add('near', { geometry: P.sphere(), material: new P.Material({ unlit: true }) });
      scene.models.add('far', new P.SpriteSheet(texture));
      new P.LodMesh(scene, [{ model: 'near', until: 2 }, { model: 'far' }], { tint: 'aqua' });
    });
    return { inkBox: inkBox(canvas), color: pixel(canvas, 17, 17) };
  });
  expect(found).toEqual({ inkBox: [16, 16, 48, 48], color: GREEN });
});

test('each level has attributes of its own, during a fade too', async () => {
  const found = await inPage(async () => {
    const { canvas, engine, scene } = await stage(() => {});
    const camera = flatCamera(scene, 1);
    const texture = new P.Texture(
      { width: 3, height: 1, pixels: Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255) },
      { mipmaps: false },
    );
    const sheets = [0, 1, 2].map((x) =>
      scene.models.add(`${x}`, new P.SpriteSheet(texture, { regions: { only: [x, 0, 1, 1] } })),
    );
    const mesh = new P.LodMesh(scene, [{ model: '0', until: 10 }, { model: '1' }], { fade: 0.5 });
    const colors = (seconds) => {
      engine.step(seconds);
      return [...new Set(Array.from({ length: 16 }, (_, x) => pixel(canvas, x, 9).join()))].sort().join(' ');
    };
    const seen = [colors(0.25)];
    camera.setPosition(0, 0, 20);
    seen.push(colors(0), colors(0.25), colors(0.25));
    mesh.setAttributes(P.spriteRenderer, sheets[2].frame(0));
    return [...seen, colors(0)];
  });
  expect(found).toEqual(['255,0,0', '255,0,0', '0,255,0 255,0,0', '0,255,0', '0,0,255']);
});

test('instances and points 1,000 km from their node move as steadily as a mesh', async () => {
  const found = await inPage(async () => {
    const position = [1e6, 0, 0];
    const makers = [
      (scene) => new P.Mesh(scene, 'tile', { position }),
      (scene) => new P.Instances(scene, 'tile', { count: 1, place: () => ({ position }) }),
      (scene) => new P.Points(scene, { units: 'meters', size: 0.25, shape: 'square', points: [{ position }] }),
    ];
    const edges = [];
    for (const make of makers) {
      const { canvas, engine, scene } = await stage(() => {});
      const camera = flatCamera(scene, 1);
      scene.models.add('tile', { geometry: P.quad({ width: 0.25 }), material: new P.Material({ unlit: true }) });
      make(scene);
      edges.push([0, 1, 2, 3].map((i) => (camera.setPosition(1e6 + i / 64, 0, 5), engine.step(), inkBox(canvas)[0])));
    }
    return edges;
  });
  expect(found).toEqual(Array(3).fill([24, 23, 22, 21]));
});

test('a geometry that is updated shows in every mesh of it, in place or at another size', async () => {
  const found = await inPage(async () => {
    const geometry = P.quad();
    const { canvas, engine } = await stage((scene) => {
      flatCamera(scene, 8);
      show(scene, geometry, { unlit: true });
      for (let i = 1; i < 10; i++) new P.Mesh(scene, 'model 0', { position: [i % 2, 0, 0] });
    });
    const after = (changes) => (geometry.update(changes), engine.step(), inkBox(canvas));
    const { positions, normals, uvs, indices } = P.circle({ radius: 2 });
    return {
      doubled: after({ positions: geometry.positions.map((value) => 2 * value) }),
      replaced: after({ positions, normals, uvs, indices }),
      color: pixel(canvas),
    };
  });
  expect(found).toEqual({ doubled: [24, 24, 48, 40], replaced: [16, 16, 56, 48], color: WHITE });
});
