import { inPage, openPage, rgb, toByte } from '../support/browser.js';
import { addAccessor, dataUri, gltf, png } from '../support/gltf.js';
import { hdr, tga } from '../support/images.js';

const QUARTERS = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [128, 128, 128],
];
const bytesOf = (file) => [
  ...Buffer.from(typeof file === 'string' || ArrayBuffer.isView(file) ? file : JSON.stringify(file)),
];

/** A page that also has `card(source, material)`, which fills a canvas with an image. */
async function open(options) {
  const page = await openPage('', options);
  await page.evaluate(() => {
    globalThis.card = async (source, material = {}, options = {}) => {
      let colorMap;
      const load = async (assets) => (colorMap = await P.loadTexture(assets, source, { filter: 'nearest' }));
      const staged = await stage(
        (scene) => (flatCamera(scene), show(scene, square(), { colorMap, unlit: true, ...material })),
        { load, ...options },
      );
      return { ...staged, image: colorMap.image };
    };
  });
  return page;
}

/** The four quarters of a model, the first of `files`, that fills the canvas under a light of π lux. */
async function draw(files, { direction = [0, 0, -1], scale = 1 } = {}) {
  const given = Object.entries(files).map(([name, file]) => [name, bytesOf(file)]);
  return inPage(
    async ([given, direction, scale]) => {
      const load = (assets) =>
        P.loadModel(
          assets,
          'm',
          P.mountFiles(
            assets,
            given.map(([name, bytes]) => [name, Uint8Array.from(bytes)]),
          ) + given[0][0],
        );
      const { canvas } = await stage(
        (scene) => [
          flatCamera(scene),
          new P.DirectionalLight(scene, { direction, intensity: Math.PI }),
          new P.Mesh(scene, 'm', { scale }),
        ],
        { load },
      );
      return quarters(canvas);
    },
    [given, direction, scale],
    { expected: /could not be used/ },
  );
}

const SQUARE =
  'mtllib a.mtl\nv -.5 -.5 0\nv .5 -.5 0\nv .5 .5 0\nv -.5 .5 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nvn 0 0 1\nusemtl m\nf 1/1/1 2/2/1 3/3/1 4/4/1\n';
const drawMtl = (mtl, images = {}, options) =>
  draw({ 'a.obj': SQUARE, 'a.mtl': `newmtl m\n${mtl}`, ...images }, options);
const flat = (...color) => png(1, 1, [...color, 255].slice(0, 4));

const squareGltf = (material, image, tangent) =>
  gltf(
    (json, primitive) => {
      const each = (type, values) => addAccessor(json, type, new Float32Array(Array(4).fill(values).flat()));
      Object.assign(primitive, { mode: 6, material: 0 });
      Object.assign(primitive.attributes, {
        NORMAL: each('VEC3', [0, 0, 1]),
        TANGENT: tangent && each('VEC4', tangent),
      });
      primitive.attributes.TEXCOORD_0 = addAccessor(json, 'VEC2', new Float32Array([0, 1, 1, 1, 1, 0, 0, 0]));
      Object.assign(json, { materials: [material], textures: [{ source: 0 }], images: [{ uri: dataUri(image) }] });
    },
    [-0.5, -0.5, 0, 0.5, -0.5, 0, 0.5, 0.5, 0, -0.5, 0.5, 0],
  );

test.each([
  // With every format on offer, ASTC and ETC are likely to be unpacked in software.
  ['uastc', '', 'bc7'],
  ['etc1s', '', 'bc7'],
  ['uastc', 'bptc|s3tc', 'astc'],
  ['uastc', 'astc|bptc', 'etc2'],
  ['etc1s', 'bptc|s3tc', 'etc1'],
  ['etc1s', 'etc|bptc', 'bc3'],
  ['etc1s', 'compress', undefined],
  ['odd', '', undefined],
])(
  '%s.ktx2, on a GPU without "%s", is drawn as %s, and is the same after a lost context',
  async (name, lacking, encoding) => {
    const page = await open();
    const found = await page.evaluate(
      async ([name, lacking]) => {
        const { getExtension } = WebGL2RenderingContext.prototype;
        WebGL2RenderingContext.prototype.getExtension = function (extension) {
          return lacking && new RegExp(lacking).test(extension) ? null : getExtension.call(this, extension);
        };
        const { canvas, gl, engine, image } = await card(`${name}.ktx2`, {}, { root: 'compressed' });
        const before = picture(canvas);
        const colors = quarters(canvas);
        const loser = gl.getExtension('WEBGL_lose_context');
        for (const [act, event] of [
          ['loseContext', 'lost'],
          ['restoreContext', 'restored'],
        ]) {
          await new Promise(
            (resolve) => (canvas.addEventListener(`webglcontext${event}`, () => setTimeout(resolve)), loser[act]()),
          );
        }
        engine.step();
        return { encoding: image.encoding, colors, changed: difference(before, picture(canvas)), error: gl.getError() };
      },
      [name, lacking],
    );
    expect(found).toEqual({ encoding, colors: QUARTERS.map((color) => rgb(color, 8)), changed: 0, error: 0 });
  },
);

test('TGA, SVG and HDR images are drawn the right way up, and HDR keeps light above 1', async () => {
  const squares = QUARTERS.map(
    (color, i) => `<rect x="${(i % 2) * 8}" y="${(i >> 1) * 8}" width="8" height="8" fill="rgb(${color})"/>`,
  );
  const files = [
    tga(
      { descriptor: 0x20 },
      QUARTERS.map((color) => color.toReversed()),
    ),
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">${squares.join('')}</svg>`,
    hdr('-Y 2 +X 2', [
      [128, 0, 0, 135],
      [0, 128, 0, 134],
      [0, 0, 128, 133],
      [128, 128, 128, 129],
    ]),
  ];
  const drawn = await (
    await open()
  ).evaluate(async (files) => {
    const cards = files.map((bytes, i) =>
      card(Uint8Array.from(bytes), { color: Array(3).fill(i === 2 ? 1 / 100 : 1) }),
    );
    return (await Promise.all(cards)).map(({ canvas }) => quarters(canvas));
  }, files.map(bytesOf));
  const light = [
    [64, 0, 0],
    [0, 32, 0],
    [0, 0, 16],
    [1, 1, 1],
  ].map((color) => color.map((value) => toByte(value / 100)));
  expect(drawn).toEqual([QUARTERS, QUARTERS, light].map((colors) => colors.map((color) => rgb(color))));
});

test("a normal map leans the way that the file's tangents say, or that generated ones do, mirrored or not", async () => {
  // It leans 45° towards the bitangent. The light comes from 45° above, so that faces it squarely or not at all.
  const material = {
    pbrMetallicRoughness: { metallicFactor: 0, baseColorFactor: [0.5, 0.5, 0.5, 1] },
    normalTexture: { index: 0 },
  };
  const brightness = async (tangent, scale) =>
    (
      await draw({ 'a.gltf': squareGltf(material, flat(128, 218, 218), tangent) }, { direction: [0, -1, -1], scale })
    )[0][0];
  const found = [
    await brightness(),
    await brightness([1, 0, 0, 1]),
    await brightness([1, 0, 0, -1]),
    await brightness([1, 0, 0, 1], [-1, 1, 1]),
    await brightness([1, 0, 0, 1], [1, -1, 1]),
  ];
  const lit = toByte(0.5 * 0.96 + 0.012);
  expect(found).toEqual(rgb([lit, lit, 0, lit, 0], 3));
});

test('a specular-glossiness map is drawn as the same numbers are when they are plain factors', async () => {
  const glossy = (fields) => ({
    extensions: { KHR_materials_pbrSpecularGlossiness: { diffuseFactor: [0.3, 0.1, 0.05, 1], ...fields } },
  });
  const image = flat(255, 188, 128, 102);
  const mapped = await draw({
    'a.gltf': squareGltf(
      glossy({ specularFactor: [0.5, 0.5, 0.5], glossinessFactor: 0.75, specularGlossinessTexture: { index: 0 } }),
      image,
    ),
  });
  const plain = await draw({
    'a.gltf': squareGltf(glossy({ specularFactor: [0.5, 0.2514, 0.108], glossinessFactor: 0.3 }), image),
  });
  expect(mapped[0]).toEqual(rgb(plain[0]));
  expect(Math.min(...mapped[0])).toBeGreaterThan(50);
});

test("an MTL's separate roughness and metallic maps are drawn as their numbers are", async () => {
  const mapped = await drawMtl('Kd 0.9 0.5 0.2\nmap_Pr r.png\nmap_Pm -imfchan b m.png', {
    'r.png': flat(204, 204, 204),
    'm.png': flat(0, 0, 153),
  });
  expect(mapped[0]).toEqual(rgb((await drawMtl('Kd 0.9 0.5 0.2\nPr 0.8\nPm 0.6'))[0]));
});

test('an alpha map cuts out the colour map, and a missing image shows as magenta', async () => {
  const lower = png(
    1,
    16,
    Array.from({ length: 64 }, (_, i) => (i >= 32 || i % 4 === 3 ? 255 : 0)),
  );
  const [above, , below] = await drawMtl('Kd 1\nmap_Kd c.png\nmap_d a.png', {
    'c.png': flat(0, 255, 0),
    'a.png': lower,
  });
  expect(above).toEqual([0, 0, 0]);
  expect(below[1] > 240).toBe(true);
  expect(below[0] < 60).toBe(true);
  const [[red, green, blue]] = await drawMtl('map_Kd gone.png');
  expect(red === blue).toBe(true);
  expect(red > 2 * green).toBe(true);
});

test('a bump map of heights leans as the normal map of its slope does, and one of normals is used as it is', async () => {
  // It rises by 1/8 of white at each texel to the right, and white is 4 texels high, so the slope is 1/2.
  const ramp = png(32, 1, Array.from({ length: 32 }, (_, x) => [...Array(3).fill(32 * (x % 8)), 255]).flat());
  const normal = flat(127.5 * (1 - 0.5 / Math.hypot(0.5, 1)), 128, 127.5 * (1 + 1 / Math.hypot(0.5, 1)));
  const shade = async (mtl, image) => (await drawMtl(mtl, { 'a.png': image }, { direction: [2, 0, -1] }))[0];
  const expected = await shade('norm a.png', normal);
  expect(await shade('bump a.png', ramp)).toEqual(rgb(expected, 2));
  expect(await shade('bump a.png', normal)).toEqual(expected);
  expect(expected[0]).toBeGreaterThan((await shade('', normal))[0] + 30);
});

test("each decoder is fetched from the game's own site when a file first needs it, and runs under a strict policy", async () => {
  const page = await openPage();
  const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; worker-src blob:";
  await page.route('**/site/index.html', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { ...response.headers(), 'content-security-policy': policy } });
  });
  const fetched = [];
  page.on('request', (request) => fetched.push(request.url()));
  const decoders = () =>
    fetched.flatMap(
      (url) => /\/(draco|meshopt_decoder|meshopt_tangents|basis|text-models)-\w+\.js$/.exec(url)?.[1] ?? [],
    );
  await page.goto(`${process.env.SPEC_URL}site/index.html#viewer`);
  await page.getByText(/^knot\.glb: /).waitFor();
  expect(decoders()).toEqual([]);
  for (const name of ['crate-draco.glb', 'crate-meshopt.glb', 'uastc.ktx2', 'knot-draco.glb']) {
    await page.setInputFiles('input', `node_modules/.cache/spec/compressed/${name}`);
    await page.getByText(`${name}: `).waitFor();
  }
  expect(decoders()).toEqual(['draco', 'meshopt_decoder', 'basis']);
  expect(fetched.filter((url) => !url.startsWith(process.env.SPEC_URL))).toEqual([]);
});
