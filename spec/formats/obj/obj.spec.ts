import fc from 'fast-check';
import { vec3 } from 'gl-matrix';
import { measureModel } from 'proscenium';
import { failure, near } from '../../support/games.js';
import { png } from '../../support/gltf.js';
import { cornersOf, hushWarnings, loadFiles, SAVINGS } from '../../support/models.js';
import { MTL, OBJ } from '../../support/samples.js';

hushWarnings();

const IMAGE = png(2, 1, Array(8).fill(255));
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';
const load = async (text) => (await loadFiles({ 'a.obj': text })).model;
const dressed = (mtl, files = {}) =>
  loadFiles({
    'a.obj': `mtllib a.mtl\n${TRIANGLE}usemtl m\nf 1 2 3\n`,
    'a.mtl': mtl.includes('newmtl') ? mtl : `newmtl m\n${mtl}`,
    ...files,
  });
const linear = (c) => ((c + 0.055) / 1.055) ** 2.4;

async function sample(obj = OBJ, mtl = MTL) {
  const { model, warnings } = await loadFiles({ 'a.obj': obj, 'café.mtl': mtl, 'maps/bois.png': IMAGE });
  const { name, color, opacity, maps } = model.material;
  const nodes = model.nodes.map((node) => [
    node.name,
    node.parent,
    node.parts.map(({ geometry }) => geometry.topology),
  ]);
  const map = [maps.colorMap.texture.image.width, maps.colorMap.scale];
  return { nodes, name, color, opacity, map, warnings, uvs: [...model.geometry.uvs], ...measureModel(model) };
}

test('objects, groups, faces, lines, points and a material are read', async () => {
  expect(await sample()).toMatchObject({
    nodes: [
      ['Étage', -1, ['triangles']],
      ['Trim', 0, ['triangles', 'lines', 'points']],
    ],
    triangles: 4,
    lines: 2,
    points: 1,
    area: expect.closeTo(2.5 * 1.25),
    name: 'Crème brûlée',
    color: near([linear(0.5), linear(0.25), 1, 1]),
    opacity: 0.75,
    map: [2, [2.5, 1]],
    uvs: [0, 1, 1, 0.75, 0, 1, 1, 0.75, 0, 1],
    warnings: [],
  });
});

test.each([
  ...SAVINGS,
  ['keywords in capitals', (text) => text.replace(/^\w+/gm, (word) => word.toUpperCase())],
  [
    'backslashes and another letter case in its paths',
    (text) => text.replace('maps/bois.png', '.\\MAPS\\\\Bois.PNG').replace('café.mtl', 'CAFÉ.MTL'),
  ],
  ['quoted paths', (text) => text.replace(/\S+\.(png|mtl)/, '"$&"')],
  [
    "paths on the artist's disk",
    (text) => text.replace('maps/', 'C:\\Art\\maps\\').replace('café.mtl', '/home/me/café.mtl'),
  ],
  ['continued lines', (text) => text.replace(/^(v|f|Kd) (\S+) /gm, '$1 $2 \\\n')],
  ['comments after its statements', (text) => text.replace(/^(v|f|Kd|map_Kd|mtllib) .*/gm, '$& # note')],
  ['exponents and signs', (text) => text.replaceAll('2.5', '+.25E+1').replaceAll('1.25', '125e-2')],
])('a file saved with %s reads like a clean one', async (_, save) => {
  expect(await sample(save(OBJ), save(MTL))).toEqual(await sample());
});

test('any decimal is read as the nearest float', async () => {
  const written = fc
    .tuple(fc.double({ min: -1e6, max: 1e6, noNaN: true }), fc.nat(20))
    .map(([x, digits]) => x.toFixed(digits));
  const numbers = fc.sample(written, { seed: 1, numRuns: 3000 });
  const { geometry } = await load(numbers.map((number, i) => (i % 3 ? ` ${number}` : `\nv ${number}`)).join(''));
  expect(geometry.topology).toBe('points');
  expect([...geometry.positions]).toEqual(numbers.map(Math.fround));
});

test('any simple polygon, in any plane, becomes n - 2 triangles that cover just its area and face its way', async () => {
  const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 30 });
  const property = fc.asyncProperty(radii, fc.nat(2), fc.boolean(), async (reaches, axis, isBack) => {
    const turn = ((isBack ? -2 : 2) * Math.PI) / reaches.length;
    const points = reaches.map((r, i) =>
      [0, 1, 2].map((k) => [r * Math.cos(i * turn), r * Math.sin(i * turn), 5][(k + 2 - axis + 3) % 3]),
    );
    const { geometry } = await load(
      `${points.map((p) => `v ${p.join(' ')}\n`).join('')}f ${points.map((_, i) => i + 1).join(' ')}\n`,
    );
    const corners = cornersOf(geometry);
    const areas = Array.from({ length: geometry.triangleCount }, (_, i) => {
      const [a, b, c] = corners.slice(3 * i);
      return (vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a))[axis] / 2) * (isBack ? -1 : 1);
    });
    const exact = reaches.reduce((sum, r, i) => sum + (r * reaches.at(i - 1) * Math.abs(Math.sin(turn))) / 2, 0);
    expect(areas).toHaveLength(reaches.length - 2);
    expect(Math.min(...areas)).toBeGreaterThan(-1e-4);
    expect(areas.reduce((a, b) => a + b)).toBeCloseTo(exact, 2);
  });
  await fc.assert(property, { seed: 5, numRuns: 60 });
});

// Two faces at a right angle, along the edge from vertex 1 to vertex 2.
const ROOF = 'v 0 0 0\nv 0 0 1\nv 1 0 0\nv 0 -3 0\n';
const UP = [0, 1, 0];
const LEFT = [-1, 0, 0];
const BETWEEN = [-Math.SQRT1_2, Math.SQRT1_2, 0];

test.each([
  ['one group', 's 1\nf 1 2 3\nf 1 4 2', [BETWEEN, BETWEEN]],
  ['one group and two materials', 's on\nf 1 2 3\nusemtl other\nf 1 4 2', [BETWEEN, BETWEEN]],
  ['two groups', 's 1\nf 1 2 3\ns 2\nf 1 4 2', [UP, LEFT]],
  ['a group and none', 's 1\nf 1 2 3\ns off\nf 1 4 2', [UP, LEFT]],
  ['one normal given, at any length', 'vn 0 0 5\nf 1//1 2//1 3//1\nf 1 4 2', [[0, 0, 1], LEFT]],
  ['a given normal of NaN', 'vn -1.#IND00 nan 0\ns 1\nf 1//1 2//1 3//1\nf 1 4 2', [BETWEEN, BETWEEN]],
])('with %s, the normals where two faces meet follow', async (_, faces, expected) => {
  const normals = (await load(ROOF + faces)).parts.flatMap(({ geometry }) => cornersOf(geometry, 'normals'));
  expect([normals[0], normals[3]]).toEqual(expected.map((normal) => near(normal)));
});

test('a point with very many normals keeps each of them, once', async () => {
  const normals = Array.from({ length: 50 }, (_, i) => `vn ${Math.sin(i)} 0 ${Math.cos(i)}\n`).join('');
  const faces = Array.from({ length: 100 }, (_, i) => `f 1//${(i % 50) + 1} 2//1 3//1\n`).join('');
  const { geometry } = await load(TRIANGLE + normals + faces);
  expect(geometry.vertexCount).toBe(52);
  expect(cornersOf(geometry, 'normals')[3 * 99]).toEqual(near([Math.sin(49), 0, Math.cos(49)]));
});

test.each([
  ['from 0 to 1', 'v 1 0 0 1 0 0.5', 0.5],
  ['from 0 to 255', 'v 1 0 0 255 0 128', 128 / 255],
])('vertex colours %s are sRGB, a weight is no colour, and a vertex with none is white', async (_, vertex, blue) => {
  const { geometry, material } = await load(`v 0 0 0 2\n${vertex}\nv 0 1 0\nf 1 2 3`);
  expect(cornersOf(geometry, 'colors')).toEqual([[1, 1, 1], near([1, 0, linear(blue)]), [1, 1, 1]]);
  expect(material.color).toEqual([1, 1, 1, 1]);
});

test('a face may come before its vertices, and may number texture coordinates that the file does not have', async () => {
  const { geometry } = await load(`f 1/1/1 2/2/2 3/3/3\n${TRIANGLE}`);
  expect(geometry).toMatchObject({ triangleCount: 1, uvs: undefined, normals: undefined });
});

test.each([
  ['map_Bump -bm 0.5 my bump map.png', 'my bump map.png', 0.5],
  ['bump -o 0 0 -clamp on -imfchan l -bm 2 2 by 2.png', '2 by 2.png', 2],
  ['norm -mm 0 1 -s 2 3 wall - old.png', 'wall - old.png', 1],
  ['bump brick #2.png -bm 3', 'brick #2.png', 3],
])('"%s" asks for just the right file', async (statement, file, strength) => {
  const { requests, model } = await dressed(statement, { [file]: IMAGE });
  expect(requests).toEqual(['a.obj', 'a.mtl', file]);
  expect(model.material.normalScale).toEqual(strength);
  expect(model.material.maps.normalMap.texture.image.width).toBe(2);
});

test("a map's scale and offset put the same texel on a vertex, though v runs the other way", async () => {
  const { scale, offset, texture } = (await dressed('map_Kd -s 2 3 -o 0.1 0.2 -clamp on a.png', { 'a.png': IMAGE }))
    .model.material.maps.colorMap;
  const u = 0.4;
  const v = 0.7;
  expect([u * scale[0] + offset[0], (1 - v) * scale[1] + offset[1]]).toEqual(near([2 * u + 0.1, 1 - (3 * v + 0.2)]));
  expect(texture.wrapV).toBe('clamp');
});

test.each([
  ['Pr 0.25\nPm 0.75\nNs 900', { roughness: 0.25, metallic: 0.75 }],
  ['Ns 30', { roughness: 0.5, metallic: 0 }],
  ['# Blender 4.2 MTL File\nnewmtl m\nNs 250\nKd 0.5 0.5 0.5', { roughness: 0.5, color: [0.5, 0.5, 0.5, 1] }],
  ['Kd 255 0 255', { color: [1, 0, 1, 1] }],
  ['Tr 0.25', { opacity: 0.75 }],
  ['Tr 1', { opacity: 1 }],
  ['Kd 1\nKe 4 0 0', { color: [1, 1, 1, 1], emissive: [4, 0, 0, 1] }],
  ['Kd 0 0 0\nmap_Kd a.png', { color: [1, 1, 1, 1] }],
  ['map_d a.png', { alphaMode: 'blend' }],
  [
    'Pc 0.5\nPcr 0.25\nNi 1.33\nPs 1',
    {
      extensions: [
        { ior: 1.33 },
        { name: 'sheen', color: [1, 1, 1, 1] },
        { name: 'clearcoat', factor: 0.5, roughness: 0.25 },
      ],
    },
  ],
])('the material %j is converted', async (mtl, expected) => {
  expect((await dressed(mtl, { 'a.png': IMAGE })).model.material).toMatchObject(expected);
});

test('one statement may name several libraries with spaces in their names, and images lie beside their library', async () => {
  const { model } = await loadFiles({
    'a.obj': `mtllib my red.mtl lib/my blue.mtl\n${TRIANGLE}usemtl Red #1\nf 1 2 3\nusemtl BLUE\nf 1 2 3\n`,
    'my red.mtl': 'newmtl Red #2\nKd 0 1 0\nnewmtl Red #1\nKd 1 0 0',
    'lib/my blue.mtl': 'newmtl blue\nKd 0 0 1\nmap_Kd a.png',
    'lib/a.png': IMAGE,
  });
  expect(model.parts.map(({ material }) => material.color)).toEqual([
    [1, 0, 0, 1],
    [0, 0, 1, 1],
  ]);
  expect(model.parts[1].material.maps.colorMap.texture.image.width).toBe(2);
});

test('a missing library gives one warning, however many materials it had, and they are still seen', async () => {
  const { model, warnings, triangles } = await loadFiles({
    'a.obj': `mtllib gone.mtl\n${TRIANGLE}usemtl a\nf 1 2 3\nusemtl b\nf 1 2 3`,
  });
  expect(warnings).toEqual([expect.stringMatching(/a\.obj.*"gone\.mtl" is missing/)]);
  expect(triangles).toBe(2);
  expect(model.material.color).toEqual([0.8, 0.8, 0.8, 1]);
});

test('a material that its library lacks, as an empty one does, gives a warning', async () => {
  const { warnings } = await loadFiles({ 'a.obj': `mtllib a.mtl\n${TRIANGLE}usemtl m\nf 1 2 3`, 'a.mtl': '' });
  expect(warnings).toEqual([expect.stringMatching(/"m" is in none of its libraries/)]);
});

test('a missing image gives one warning and a magenta stand-in, however many maps use it', async () => {
  const { model, warnings } = await dressed('Kd 0 0.1 0\nmap_Kd gone.png\nmap_Ke gone.png\nnorm gone.png');
  const { color, emissive, maps } = model.material;
  expect(warnings).toEqual([expect.stringMatching(/image "gone\.png" could not be used/)]);
  expect(color).toEqual([1, 1, 1, 1]);
  expect(emissive).toEqual([0, 0, 0, 1]);
  expect(Object.keys(maps)).toEqual(['colorMap']);
  expect([...maps.colorMap.texture.image.pixels.subarray(0, 4)]).toEqual([255, 0, 255, 255]);
});

test.each([
  [/Line 4: It uses vertex 9 of only 3/, `${TRIANGLE}f 1 2 9\nf 1 2 3\n`],
  [/Line 5: It uses normal 2 of only 1/, `${TRIANGLE}vn 0 0 1\nf 1//1 2//2 3//1\n`],
  [/Line 4: It uses vertex -4, but only 3/, `${TRIANGLE}f -1 -2 -4\n`],
  [/Line 4: "0" is not a corner/, `${TRIANGLE}f 0 1 2\n`],
  [/Line 4: "2.5" is not a corner/, `${TRIANGLE}f 1 2.5 3\n`],
  [/Line 4: .*cut short/, `${TRIANGLE}f 1 2`],
  [/Line 3: A vertex's z is missing.*cut short/, 'v 0 0 0\r\n\r\nv 1 2'],
  [/Line 1: A vertex's y is NaN/, 'v 0 nan 0\n'],
  [/Line 1: A vertex's x is "1,2,3", which is not a number/, 'v 1,2,3\n'],
  [/Line 2: "0,5" may have a decimal comma, but other numbers have a decimal point/, 'v 0.5 0 0\nv 0,5 0 0\n'],
  [/Line 1: "1,250" may have a decimal comma, but it could as well separate thousands/, 'v 1,250 0 0\n'],
  [/no vertices/, 'mtllib a.mtl\n'],
])('a broken file is refused with its name and the place: %s', async (message, text) => {
  await expect(load(text)).rejects.toThrow(failure('bad-file', new RegExp(`a\\.obj.*${message.source}`)));
});

test('a broken library, and a face past the limit, are refused by line', async () => {
  await expect(dressed('Kd red')).rejects.toThrow(failure('bad-file', /"a\.mtl": Line 2: The value of kd is "red"/));
  await expect(load(`${TRIANGLE}f ${'1 2 3 '.repeat(3334)}\n`)).rejects.toThrow(
    failure('limit', /Line 4: A face has 10002 corners/),
  );
});
