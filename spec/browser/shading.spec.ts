import { inPage, rgb, toByte } from '../support/browser.js';

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const unit = (v) => v.map((value) => value / Math.hypot(...v));

/** The share of light that a white metal gives back after one bounce, summed over its facets by how common they are. */
function albedoOf(a2, nv) {
  let sum = 0;
  for (let i = 0.5; i < 2000; i++) {
    const nh = Math.sqrt((2000 - i) / (2000 + (a2 - 1) * i));
    const vh = Math.sqrt((1 - nv * nv) * (1 - nh * nh)) * Math.cos(2.39996 * i) + nv * nh;
    const nl = 2 * vh * nh - nv;
    if (nl > 0)
      sum += (2 * nl * vh) / nh / (nl * Math.sqrt(a2 + (1 - a2) * nv ** 2) + nv * Math.sqrt(a2 + (1 - a2) * nl ** 2));
  }
  return sum / 2000;
}

/** Appendix B of the glTF 2.0 specification, for a view along -Z, with a metal's later bounces put back. */
function gltfRadiance({ color, metallic, roughness }, n, direction, intensity) {
  const v = [0, 0, 1];
  const l = unit(direction.map((value) => -value));
  const h = unit(l.map((value, i) => value + v[i]));
  const a2 = roughness ** 4;
  const nl = dot(n, l);
  const nv = dot(n, v);
  const distribution = a2 / (Math.PI * (dot(n, h) ** 2 * (a2 - 1) + 1) ** 2);
  const visibility = 0.5 / (nl * Math.sqrt(a2 + (1 - a2) * nv ** 2) + nv * Math.sqrt(a2 + (1 - a2) * nl ** 2));
  const fresnel = (f0) => f0 + (1 - f0) * (1 - dot(v, h)) ** 5;
  return color.map((base) => {
    const dielectric = ((1 - fresnel(0.04)) * base) / Math.PI + fresnel(0.04) * distribution * visibility;
    const metal = fresnel(base) * distribution * visibility * (1 + base * (1 / albedoOf(a2, nv) - 1));
    return ((1 - metallic) * dielectric + metallic * metal) * intensity * nl;
  });
}

test('#808080 reads 128 as a background, an unlit colour, a texture and a widget', async () => {
  const found = await inPage(async () => {
    const grey = new P.Texture({ width: 1, height: 1, pixels: new Uint8Array([128, 128, 128, 255]) });
    const ways = [
      (scene) => (scene.background = '#808080'),
      (scene) => show(scene, square(), { color: '#808080', unlit: true }),
      (scene) => show(scene, square(), { colorMap: grey, unlit: true }),
      (scene) => new P.Backdrop(scene, { color: '#808080' }),
    ];
    const staged = await Promise.all(ways.map((draw) => stage((scene) => (flatCamera(scene), draw(scene)))));
    return staged.map(({ canvas }) => pixel(canvas));
  });
  expect(found).toEqual(Array(4).fill(rgb([128, 128, 128])));
});

test('a colour string means what it does to the browser', async () => {
  const colors = [
    ...['#f80', '#f808', '#12AB9c', '#12ab9c40', 'RebeccaPurple', 'transparent'],
    ...['rgb(1,2,300)', 'rgba( 10 , 20 , 30 , .5 )', 'rgb(10% 50% 100% / 25%)', 'rgb(1e2 -4 +7.4)'],
    ...['hsl(-40deg 60% 30% / 50%)', 'hsla(400, 150%, 70%, 0.2)', 'hsl(0.3turn 50 40)', 'hsl(2rad 80% 50%)'],
    ...['hwb(200 10% 30%)', 'hwb(100grad 80% 60% / 0.75)'],
  ];
  const { ours, theirs } = await inPage((colors) => {
    const pen = new OffscreenCanvas(1, 1).getContext('2d');
    const canonical = (color) => ((pen.fillStyle = color), pen.fillStyle);
    return { ours: colors.map((color) => [...new P.Material({ color }).color]), theirs: colors.map(canonical) };
  }, colors);
  const bytesOf = (text) =>
    text[0] === '#'
      ? [...Buffer.from(text.slice(1), 'hex'), 255]
      : text.match(/[\d.]+/g).map((value, i) => value * (i < 3 ? 1 : 255));
  expect(ours.map(([r, g, b, a]) => [toByte(r), toByte(g), toByte(b), 255 * a])).toEqual(
    theirs.map((text) => rgb(bytesOf(text))),
  );
});

test.each([
  [{ color: [0.8, 0.4, 0.1], metallic: 0, roughness: 0.8 }, [0, 0, -1], 0],
  [{ color: [0.8, 0.4, 0.1], metallic: 0, roughness: 0.3 }, [-1, -1, -2], 0.5],
  [{ color: [0.9, 0.6, 0.2], metallic: 1, roughness: 0.6 }, [-1, 0.5, -1], 0.2],
  [{ color: [0.2, 0.5, 0.9], metallic: 0.5, roughness: 0.5 }, [-3, 0, -1], 1],
])('%j lit from %j is as the glTF formula says', async (material, direction, turn) => {
  const found = await inPage(
    async ([material, direction, turn]) => {
      const { canvas } = await stage((scene) => {
        flatCamera(scene);
        scene.ambient = [0.05, 0.05, 0.05];
        new P.DirectionalLight(scene, { direction, intensity: 2 });
        show(scene, square(), material).setAxisAngle([0, 1, 0], turn);
      });
      return pixel(canvas);
    },
    [material, direction, turn],
  );
  const direct = gltfRadiance(material, [Math.sin(turn), 0, Math.cos(turn)], direction, 2);
  // The shader has a fit for a metal's later bounces, which is within 4% of the sum at these angles: three levels.
  const expected = direct.map((value, i) => toByte(value + 0.05 * material.color[i]));
  expect(found).toEqual(rgb(expected, material.metallic > 0 ? 3 : 1));
});

test('a stretched or mirrored surface is lit by its true normal', async () => {
  const material = { color: [0.7, 0.7, 0.7], metallic: 0, roughness: 1 };
  const found = await inPage(async (material) => {
    const seen = [];
    for (const x of [2, -2]) {
      const { canvas } = await stage((scene) => {
        flatCamera(scene);
        new P.DirectionalLight(scene, { direction: [-1, 0, -1], intensity: 3 });
        const parent = new P.SceneNode(scene, { scale: [x, 1, 1] });
        show(scene, square(), material, { parent }).setAxisAngle([0, 1, 0], Math.PI / 4);
      });
      seen.push(pixel(canvas));
    }
    return seen;
  }, material);
  const expected = [2, -2].map((x) => gltfRadiance(material, unit([1 / x, 0, 1]), [-1, 0, -1], 3).map(toByte));
  expect(found).toEqual(expected.map((color) => rgb(color)));
});

test('normal, metallic-roughness, emissive and occlusion maps mean what glTF says', async () => {
  const found = await inPage(async () => {
    const flat = (...color) => new P.Texture({ width: 1, height: 1, pixels: new Uint8Array([...color, 255]) });
    const { canvas } = await stage((scene) => {
      flatCamera(scene);
      scene.ambient = [0.2, 0.2, 0.2];
      new P.DirectionalLight(scene, { direction: [-1, -2, -1], intensity: 2 });
      const maps = { normalMap: flat(160, 200, 228), metallicRoughnessMap: flat(0, 204, 51) };
      const more = { emissiveMap: flat(255, 0, 0), emissive: [0.1, 0.1, 0.1], occlusionMap: flat(51, 0, 0) };
      show(scene, square(), { color: [0.5, 0.5, 0.5], roughness: 1, metallic: 1, ...maps, ...more });
    });
    return pixel(canvas);
  });
  const normal = unit([160, 200, 228].map((byte) => byte / 127.5 - 1));
  const direct = gltfRadiance({ color: [0.5, 0.5, 0.5], roughness: 0.8, metallic: 0.2 }, normal, [-1, -2, -1], 2);
  expect(found).toEqual(rgb(direct.map((value, i) => toByte(value + 0.2 * 0.2 * 0.5 + (i === 0 ? 0.1 : 0)))));
});

test('an image is drawn the right way up, and multiplies the colour', async () => {
  const found = await inPage(async () => {
    const pixels = new Uint8Array([255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255]);
    const colorMap = new P.Texture({ width: 2, height: 2, pixels }, { filter: 'nearest' });
    const { canvas } = await stage((scene) => {
      flatCamera(scene);
      show(scene, square(), { colorMap, color: [1, 1, 0.5], unlit: true });
    });
    return [pixel(canvas, 8, 8), pixel(canvas, 56, 8), pixel(canvas, 8, 56), pixel(canvas, 56, 56)];
  });
  const half = toByte(0.5);
  expect(found).toEqual([rgb([255, 0, 0]), rgb([0, 255, 0]), rgb([0, 0, half]), rgb([255, 255, half])]);
});

test('vertex colours blend in linear light', async () => {
  const found = await inPage(async () => {
    const { canvas } = await stage((scene) => {
      flatCamera(scene);
      show(scene, square({ colors: [1, 0, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0] }), { unlit: true });
    });
    return pixel(canvas, 16, 32);
  });
  expect(found).toEqual(rgb([toByte(1 - 16.5 / 64), toByte(16.5 / 64), 0]));
});

test('panes blend from back to front, whichever was made first, and a mask cuts out', async () => {
  const found = await inPage(async () => {
    const { canvas } = await stage((scene) => {
      flatCamera(scene);
      show(scene, square(), { color: 'red', opacity: 0.5, unlit: true }, { position: [0, 0, 1] });
      show(scene, square(), { color: 'lime', opacity: 0.5, unlit: true });
      show(scene, square(), { opacity: 0.4, alphaMode: 'mask', unlit: true }, { position: [0, 0, 2] });
    });
    return pixel(canvas);
  });
  expect(found).toEqual(rgb([127.5, 63.75, 0]));
});

test('a change to a material shows in the next frame', async () => {
  const found = await inPage(async () => {
    let mesh;
    const { canvas, engine } = await stage((scene) => {
      flatCamera(scene);
      mesh = show(scene, square(), { color: 'red', unlit: true });
    });
    Object.assign(mesh.model.material, { color: 'blue', opacity: 0.5 });
    engine.step();
    return pixel(canvas);
  });
  expect(found).toEqual(rgb([0, 0, 127.5]));
});
