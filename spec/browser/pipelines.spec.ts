import { inPage, rgb, toByte } from '../support/browser.js';

test.each([
  ['with no effect', ''],
  ['in HDR, with SSAO', 'new P.ToneMapping(scene); new P.Ssao(scene)'],
  ['with no perspective', 'camera.setLens({ projection: "orthographic", height: 5 })'],
  ['in a viewport', 'camera.viewport = [0.25, 0.125, 0.5, 0.75]'],
])('forward and deferred agree %s', async (_, more) => {
  const found = await inPage(async (more) => {
    const draw = (Pipeline) =>
      shot((scene) => new Function('scene', 'camera', more)(scene, showpiece(scene), new Pipeline(scene)), undefined, {
        size: [128, 96],
      });
    const forward = await draw(P.ForwardPipeline);
    return { ...compare(forward, await draw(P.DeferredPipeline)), shades: new Set(forward).size };
  }, more);
  expect(found.shades).toBeGreaterThan(100);
  expect(found.share).toBeLessThan(0.002);
  expect(found.most).toBeLessThanOrEqual(12);
});

test.each([
  ['uColor', 'vec4 apply(vec4 color) { return texture(uColor, vUv).grba; }', {}, 'uColor'],
  ['the deprecated uPicture', 'vec4 apply(vec4 color) { return texture(uPicture, vUv).grba; }', {}, 'uPicture'],
  [
    'uPicture beside a uColor of its own',
    'uniform vec4 uColor; vec4 apply(vec4 color) { return texture(uPicture, vUv).r * uColor; }',
    { uColor: [0, 1, 0, 1] },
    'uPicture',
  ],
  [
    'its argument beside a uColor of its own',
    'uniform vec4 uColor; vec4 apply(vec4 color) { return color.r * uColor; }',
    { uColor: [0, 1, 0, 1] },
    'uPicture',
  ],
])('a screen shader reads its input as %s', async (_, ...parameters) => {
  const found = await inPage(async ([fragment, inputs, inputName]) => {
    const shader = P.defineScreenShader({ name: 'red to green', fragment });
    class Mine extends P.RenderPipeline {
      draw(frame) {
        const target = frame.target({ depth: true });
        frame.drawTo(target).drawMeshes('opaque');
        frame.drawTo().drawScreen(shader, { ...inputs, [inputName]: target.textures[0] });
      }
    }
    const centerWith = (add) =>
      shot(
        (scene) => {
          flatCamera(scene, 2);
          show(scene, P.box(), { emissive: 'red' });
          add(scene);
        },
        ({ canvas }) => pixel(canvas, 32, 32),
      );
    return {
      pass: await centerWith((scene) => new Mine(scene)),
      effect: await centerWith((scene) => new P.ShaderEffect(scene, { shader, inputs })),
    };
  }, parameters);
  expect(found).toEqual({ pass: [0, 255, 0], effect: [0, 255, 0] });
});

test("a user's pipeline draws meshes in its own way to a target, and reads that", async () => {
  const found = await inPage(() => {
    const normals = P.defineMeshShading({
      name: 'normals',
      fragment: 'vec4 write(Surface s) { return vec4(s.normal * 0.5 + 0.5, 1.0); }',
    });
    const both = P.defineScreenShader({
      name: 'both',
      fragment: `uniform sampler2D depths;
        vec4 apply(vec4 color) { return vec4(color.gb, depthAt(depths, vUv) / 10.0, 1.0); }`,
    });
    class Mine extends P.RenderPipeline {
      draw(frame) {
        const target = frame.target({ depth: true });
        frame.drawTo(target).drawMeshes('opaque', normals);
        frame.drawTo().drawScreen(both, { uColor: target.textures[0], depths: target.textures[1] });
      }
    }
    const enter = (scene) => (
      flatCamera(scene, 2),
      show(scene, P.sphere({ radius: 1, segments: 96 }), { emissive: 'red' }),
      new Mine(scene)
    );
    return shot(enter, ({ canvas }) => pixel(canvas, 32, 12));
  });
  const y = 19.5 / 32;
  const z = Math.sqrt(1 - y * y);
  expect(found).toEqual(rgb([(1 + y) / 2, (1 + z) / 2, (5 - z) / 10].map(toByte)));
});

test('every program of a scene is started before any is asked about', async () => {
  const calls = await inPage(async () => {
    const canvas = makeCanvas();
    const gl = canvas.getContext('webgl2');
    const calls = [];
    for (const name of ['linkProgram', 'getProgramParameter', 'getShaderParameter']) {
      const own = gl[name].bind(gl);
      gl[name] = (...args) => (calls.push(name[0]), own(...args));
    }
    const materials = [{}, { unlit: true }, { colorMap: swatch(0, 0, 0, 0) }];
    await stage(
      (scene) => (
        flatCamera(scene),
        (scene.ambient = 'white'),
        materials.forEach((each) => show(scene, square(), each))
      ),
      { canvas },
    );
    return calls.join('');
  });
  expect(calls).toBe('lllggg');
});
