// The samples of docs/extending.md, as they are written there, against real pixels.
import { transformSync } from 'esbuild';
import { SAMPLES } from '../manual/samples.js';
import { inPage, rgb, toByte } from '../support/browser.js';

/** Returns an expression that gives the class which one of the page's samples declares. */
function sampleClass(name) {
  const { code } = SAMPLES.find(
    ({ page, code }) => page === 'docs/extending.md' && code.includes(`class ${name} extends`),
  );
  const script = transformSync(code.replace(/^import [^;]*;|^export /gm, ''), { loader: 'ts' }).code;
  return `(() => { with ({ ...P, ...X }) { ${script}; return ${name}; } })()`;
}

test("a drawable's instances are where its shader puts them, with the node's transform and tint", async () => {
  const { posts, color } = await inPage(async (source) => {
    const Fence = (0, eval)(source);
    const { canvas } = await stage((scene) => {
      scene.ambient = 'white';
      // 10 pixels to the meter, so each post is a pixel wide.
      flatCamera(scene, 6.4);
      new Fence(scene, 4).setPosition(-0.95, 0, 0).tint = [1, 0, 0];
    });
    return { posts: row(canvas).flatMap((red, x) => (red > 0 ? x : [])), color: pixel(canvas, 22, 32) };
  }, sampleClass('Fence'));
  expect(posts).toEqual([22, 27, 32, 37]);
  // The red of CSS's "tan".
  expect(color).toEqual(rgb([210, 0, 0]));
});

test('each entry reaches the shader, which can read a data table, and the instances cast shadows', async () => {
  const { top, shadowed, lit } = await inPage(async () => {
    const shader = {
      textures: ['uPlaces'],
      vertex: `uniform highp sampler2D uPlaces;
        #undef deform_
        #define deform_(v) v.position += ITEM_(uPlaces, INSTANCE_ENTRY_).xyz`,
    };
    const { canvas, engine } = await stage((scene) => {
      flatCamera(scene, 6.4, { far: 10 });
      new P.DirectionalLight(scene, { intensity: Math.PI, shadows: true }).setEuler(-Math.PI / 4, 0, 0);
      show(scene, square(), matte(), { scale: 10 });
      const node = new (class extends P.Visual {})(scene);
      const model = new P.Model([
        { parts: [{ geometry: P.box(), material: new P.Material(matte({ color: 'red' })) }] },
      ]);
      const places = new X.DataTable(scene.engine.ports.device, Float32Array);
      places.data.set([-2, 2, 2, 0], 4 * 3);
      places.data.set([2, 2, 2, 0], 4 * 7);
      X.onRelease(node, () => places.release());
      const mesh = new X.ProceduralMesh(node, { model, shader }).setTexture('uPlaces', places);
      X.addDrawable(node, { collect: (context) => context.drawEntries(mesh, [7]) });
    });
    engine.step();
    return { top: pixel(canvas, 52, 12), shadowed: pixel(canvas, 52, 32), lit: pixel(canvas, 12, 32) };
  });
  const slanted = toByte(Math.SQRT1_2);
  expect(top).toEqual(rgb([slanted, 0, 0], 2));
  expect(shadowed).toEqual(rgb([0, 0, 0]));
  expect(lit).toEqual(rgb([slanted, slanted, slanted], 2));
});

test('a render feature shades every mesh, until its owner is destroyed', async () => {
  const { above, below, afterwards } = await inPage(async (source) => {
    const Flood = (0, eval)(source);
    let flood;
    const { canvas, engine } = await stage((scene) => {
      scene.ambient = 'white';
      flatCamera(scene, 6.4, { position: [0, 2, 5] });
      show(scene, square(), matte(), { scale: 20 });
      flood = new Flood(scene);
    });
    // A height of 1 m is the edge between the rows 41 and 42.
    const flooded = { above: pixel(canvas, 32, 41), below: pixel(canvas, 32, 42) };
    flood.destroy();
    engine.step();
    return { ...flooded, afterwards: pixel(canvas, 32, 42) };
  }, sampleClass('Flood'));
  expect(above).toEqual([255, 255, 255]);
  expect(below).toEqual(rgb([0.3, 0.5, 1].map(toByte)));
  expect(afterwards).toEqual([255, 255, 255]);
});

test("a compile error gives the line of the extension's own source", async () => {
  const message = await inPage(async () => {
    const { scene, engine, ended } = await stage((scene) => flatCamera(scene));
    show(scene, square(), {});
    X.addRenderFeature(scene, { shader: { name: 'mine', fragment: '\nfloat level_ = oops;' } });
    engine.step();
    return ended.catch((error) => error.message);
  });
  expect(message).toMatch(/mine[^]*Line 2 of the fragment shader: 'oops'.*\n +float level_ = oops;/);
});
