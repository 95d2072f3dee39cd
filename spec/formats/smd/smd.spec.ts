import { quat } from 'gl-matrix';
import { measureModel } from 'proscenium';
import { failure, near } from '../../support/games.js';
import { png } from '../../support/gltf.js';
import { cornersOf, hushWarnings, loadFiles, SAVINGS } from '../../support/models.js';
import { SMD } from '../../support/samples.js';

hushWarnings();

const IMAGE = png(2, 1, Array(8).fill(255));
const load = (text) => loadFiles({ 'wave.smd': text, 'bois.png': IMAGE });

async function sample(text) {
  const { model, warnings } = await load(text);
  const [{ geometry, material, joints, weights }] = model.parts;
  return {
    nodes: model.nodes.map(({ name, parent, position, skin }) => [name, parent, position, skin]),
    corners: [cornersOf(geometry), cornersOf(geometry, 'uvs')],
    links: [0, 4, 8].map((at) =>
      [0, 1].map((joint) => [0, 1, 2, 3].reduce((sum, i) => sum + (joints[at + i] === joint) * weights[at + i], 0)),
    ),
    image: material.maps.colorMap.texture.image.width,
    warnings,
  };
}

test("a reference file gives its bones and its mesh, with what a vertex's bone weights leave over on its own bone", async () => {
  expect(await sample(SMD)).toEqual({
    nodes: [
      ['racine é', -1, [0, 0, 1.5], undefined],
      ['arm', 0, [2, 0, 0], undefined],
      ['wave', -1, [0, 0, 0], 0],
    ],
    corners: [
      [
        [0, 0, 0],
        [2.5, 0, 0],
        [0, 1.25, 0],
      ],
      [
        [0, 1],
        [1, 0.75],
        [0, 0],
      ],
    ],
    links: [
      [1, 0],
      [0.25, 0.75],
      [0.5, 0.5],
    ],
    image: 2,
    warnings: [],
  });
});

test.each([...SAVINGS, ['capitals', (text) => text.replace(/^[a-z]\S*/gm, (word) => word.toUpperCase())]])(
  'a file saved with %s reads like a clean one',
  async (_, save) => expect(await sample(save(SMD))).toEqual(await sample(SMD)),
);

test('the skin in its first pose leaves each vertex where the file has it', async () => {
  const { bounds, deformedBounds } = measureModel((await load(SMD)).model);
  expect(deformedBounds).toEqual({ min: near(bounds.min, 5), max: near(bounds.max, 5) });
});

test('frames become tracks at 30 a second, in which a bone that a frame leaves out stays put', async () => {
  const [{ name, duration, tracks }] = (await load(SMD)).model.animations;
  const moves = tracks.filter(({ property }) => property === 'position');
  expect(name).toBe('wave');
  expect(duration).toEqual(expect.closeTo(2 / 30));
  expect([...moves[0].times]).toEqual(near([0, 2 / 30]));
  expect(moves.map(({ node, values }) => [node, ...values])).toEqual([
    [0, 0, 0, 1.5, 0, 0, 1.5],
    [1, 2, 0, 0, 2, 0, 0.5],
  ]);
});

test('an animation file has no mesh, turns about X, then Y, then Z, and may list a child before its parent', async () => {
  const { model } = await load(
    'version 1\nnodes\n7 hand 3\n3 "upper arm" -1\nend\nskeleton\ntime 0\n7 0 0 0 0.3 0.5 0.7\nend',
  );
  const turned = quat.create();
  quat.rotateX(turned, quat.rotateY(turned, quat.rotateZ(turned, turned, 0.7), 0.5), 0.3);
  expect(model.nodes).toMatchObject([{ name: 'upper arm' }, { name: 'hand', parent: 0, rotation: near(turned) }]);
  expect(model.parts).toEqual([]);
  expect(model.animations[0].tracks.map(({ node }) => node)).toEqual([1, 1]);
});

test("a material with no image's ending takes an image of its name if there is one, and otherwise needs none", async () => {
  expect((await sample(SMD.replace('bois.png', 'models/props/bois'))).image).toBe(2);
  const { model, warnings } = await load(SMD.replace('bois.png', 'Material.001'));
  expect(model.material.maps).toEqual({});
  expect(warnings).toEqual([]);
});

test.each([
  [/Line 18: The "triangles" block of line 14 has no "end"/, SMD.slice(0, -4)],
  [/Line 17: A triangle lacks a corner/, SMD.slice(0, SMD.indexOf('1 0 1.25'))],
  [/Line 17: There is no bone 9/, SMD.replace('1 0 0.25', '1 9 0.25')],
  [/Line 5: There is no bone 4/, SMD.replace('"arm" 0', '"arm" 4')],
  [/Line 4: The bone "racine é" is its own ancestor/, SMD.replace('-1', '1')],
  [/Line 17: A corner has 99999999 links/, SMD.replace('1 0 0.25', '99999999 0 0.25')],
  [/Line 11: Time 0 is not after/, SMD.replace('time 2', 'time 0')],
  [/no triangles and no poses/, 'version 1\n'],
])('a broken file is refused with its name and the place: %s', async (message, text) => {
  await expect(load(text)).rejects.toThrow(failure('bad-file', new RegExp(`wave\\.smd.*${message.source}`)));
});
