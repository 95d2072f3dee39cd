import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { assetsOf, loadGroup } from 'proscenium';
import { folderOf } from '../../support/files.js';
import { bare } from '../../support/games.js';
import { ART } from '../../support/generated-files.js';
import { gltf, png } from '../../support/gltf.js';
import { hdr } from '../../support/images.js';
import { MTL, OBJ, SMD } from '../../support/samples.js';

const COMMAND = path.resolve('.cache/spec/proscenium.mjs');
const IMAGE = png(2, 1, Array(8).fill(255));

const run = (cwd, ...args) =>
  spawnSync(process.execPath, [COMMAND, ...args], { cwd, encoding: 'utf8', env: { PATH: cwd } });

test.each([
  [['--help'], 0, /inspect FILE[^]*manifest DIR[^]*import FILE/],
  [['import', '-h'], 0, /--blender PATH/],
  [['--version'], 0, new RegExp(`^${JSON.parse(readFileSync('package.json')).version}\n$`)],
  [[], 2, /Give a command/],
  [['inspekt'], 2, /Did you mean "inspect"/],
  [['inspect'], 2, /one or more files/],
  [['inspect', '--jsno', 'a'], 2, /--jsno/],
  [['create'], 2, /one folder/],
  [['manifest', 'a', 'b'], 2, /just one folder/],
  [['manifest', 'none'], 1, /"none" is not a folder/],
  [['import', 'none.blend'], 1, /no file "none.blend"/],
  [['import', 'a.blend', '--out', 'a.blend'], 2, /must end in \.glb/],
])('proscenium %j exits with %d', (args, status, message) => {
  expect(run(folderOf(), ...args)).toMatchObject({
    status,
    [status ? 'stderr' : 'stdout']: expect.stringMatching(message),
    [status ? 'stdout' : 'stderr']: '',
  });
});

describe('inspect', () => {
  const files = {
    'art/a #1.OBJ': OBJ,
    'art/Café.mtl': `${MTL}newmtl unused\nmap_Ka gone.png`,
    'art/maps/bois.png': IMAGE,
    'wave.txt': SMD,
    'sky.hdr': hdr('-Y 2 +X 1', [128, 64, 0, 131, 128, 0, 0, 130]),
    'short.glb': readFileSync(`${ART}/crate.glb`).subarray(0, 99),
  };

  test('graphs are counted, and told from models that have the same kinds of name', () => {
    const graphs = {
      'a.txt': 'a b\nb a\nb b\n',
      noname: 'digraph { a -> b; c }',
      'b.json': '{"nodes": [{"id": 1, "x": 0, "y": 0}], "links": []}',
      'model.json': '{"asset": {"version": "2.0"}, "nodes": [{}]}',
      'bad.csv': 'source,target\na,\n',
    };
    const folder = folderOf({ ...files, ...graphs });
    expect(JSON.parse(run(folder, 'inspect', '--json', ...Object.keys(graphs), 'wave.txt').stdout)).toMatchObject([
      { format: 'edgelist', nodes: 2, edges: 3, uniqueUndirectedEdges: 2, loops: 1 },
      { format: 'dot', nodes: 3, edges: 1, directed: true },
      { format: 'json', positioned: 1 },
      { format: 'gltf' },
      { path: 'bad.csv', error: expect.stringMatching(/Line 2/) },
      { format: 'smd' },
    ]);
    expect(run(folder, 'inspect', 'noname').stdout).toMatch(/DOT\n +graph +3 nodes, 1 directed link\n/);
  });

  test('--json has an object for each file in order, and a failure among them makes the status 1', () => {
    const { status, stdout } = run(
      folderOf(files),
      'inspect',
      'art/a #1.OBJ',
      'short.glb',
      '--json',
      'wave.txt',
      'sky.hdr',
    );
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      {
        path: 'art/a #1.OBJ',
        format: 'obj',
        siblings: ['art/Café.mtl', 'art/maps/bois.png'],
        missing: ['gone.png'],
        triangles: 4,
        lines: 2,
        points: 1,
        area: 3.125,
        bounds: { min: [0, 0, 0], max: [2.5, 1.25, 0] },
        materialNames: ['Crème brûlée'],
      },
      { path: 'short.glb', error: expect.stringMatching(/model short\.glb\. It is cut short/) },
      { format: 'smd', triangles: 1, joints: [2], frames: 2, maxWeightLinks: 2, skinned: true },
      { format: 'hdr', width: 1, height: 2, meanRGB: [3, 1, 0], topRowMeanRGB: [4, 2, 0], max: 4 },
    ]);
  });

  test('the report shows figures and the tree, and neither obeys nor fetches what is in a file', () => {
    const json = gltf((json, primitive) => {
      json.nodes = [
        { name: 'Root\x1b[2J', children: [1] },
        { name: 'Leaf', mesh: 0, extras: { hp: 3 } },
      ];
      Object.assign(json, {
        images: [{ uri: 'http://127.0.0.1:1/a.png' }],
        textures: [{ source: 0 }],
        materials: [{ emissiveTexture: { index: 0 } }],
      });
      primitive.material = 0;
    });
    const { status, stdout } = run(folderOf({ 'a.gltf': json }), 'inspect', 'a.gltf');
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /geometry +1 triangle, 3 vertices\n +size +1 × 2 × 0[^]*not on this disk[^]*nodes +Root\uFFFD\[2J\n +Leaf {2}1 triangle {2}{"hp":3}/,
    );
  });
});

describe('manifest', () => {
  const project = () =>
    folderOf({
      'crate.glb': readFileSync(`${ART}/crate.glb`),
      'notes.json': {},
      'intro.mp4': '\0\0\0\x10ftypisom\0\0\0\0hdlr\0\0\0\0\0\0\0\0vide',
      '.hidden/a.png': IMAGE,
      'one/crate.obj': OBJ,
      'one/café.mtl': MTL,
      'one/maps/bois.png': IMAGE,
      'one/hit': readFileSync(`${ART}/thud.wav`),
      ...Object.fromEntries(
        ['Right', 'left', 'top', 'bottom', 'front', 'back'].map((face) => [
          `one/day/${face}.png`,
          png(1, 1, [0, 0, 0, 0]),
        ]),
      ),
    });
  const read = (root) => JSON.parse(readFileSync(`${root}/assets.json`));
  const names = ({ groups }) =>
    Object.entries(groups).map(([group, entries]) => [group, ...entries.map(({ type, name }) => `${type} ${name}`)]);

  test('it groups assets by folder, and loading them reads just the bytes that it lists', async () => {
    const root = project();
    expect(run(root, 'manifest', '.').status).toBe(0);
    expect(names(read(root))).toEqual([
      ['common', 'model crate'],
      ['one', 'model one/crate', 'sound hit', 'cubeMap day'],
    ]);
    const assets = assetsOf((await bare({ root })).scene);
    await loadGroup(assets, 'assets.json', ['common', 'one']);
    expect(assets.progress.bytesLoaded).toBe(Object.values(read(root).files).reduce((a, b) => a + b));
  });

  test('a second run keeps edits, adds and drops files, and reports one that is broken', () => {
    const root = project();
    run(root, 'manifest', '.');
    const edited = read(root);
    edited.groups.mine = edited.groups.common
      .splice(0)
      .map((entry) => ({ ...entry, name: 'box', path: './Crate.GLB', options: { scene: 0 } }));
    writeFileSync(`${root}/assets.json`, JSON.stringify(edited));
    rmSync(`${root}/one/hit`);
    writeFileSync(`${root}/new.png`, IMAGE);
    writeFileSync(`${root}/bad.obj`, 'v 0 0 0\nf 1 2 3\n');
    expect(run(root, 'manifest', '.')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/bad\.obj is left out.*Line 2[^]*"hit" is dropped/),
    });
    expect(names(read(root))).toEqual([
      ['common', 'texture new'],
      ['one', 'model one/crate', 'cubeMap day'],
      ['mine', 'model box'],
    ]);
    expect(read(root).groups.mine[0].options).toEqual({ scene: 0 });
  });

  test('two groups may each have a name, and the top group is there even if empty', () => {
    const { stdout } = run(folderOf({ 'a/dot.png': IMAGE, 'b/dot.png': IMAGE }), 'manifest', '.', '--print');
    expect(names(JSON.parse(stdout))).toEqual([['common'], ['a', 'texture dot'], ['b', 'texture dot']]);
  });

  test('it leaves alone a file of that name that is something else, and --print writes nothing', () => {
    const root = folderOf({ 'a/assets.json': { mine: true }, 'b/dot.png': IMAGE });
    expect(run(root, 'manifest', 'a')).toMatchObject({ status: 1, stderr: expect.stringMatching(/was not changed/) });
    expect(read(`${root}/a`)).toEqual({ mine: true });
    expect(names(JSON.parse(run(root, 'manifest', 'b', '--print').stdout))).toEqual([['common', 'texture dot']]);
    expect(readdirSync(`${root}/b`)).toEqual(['dot.png']);
  });
});

describe('import', () => {
  /** A folder with a program in Blender's place, which gets the path to write as `out`. */
  function withBlender(script) {
    const program = `#!${process.execPath}\nconst fs = require('fs'), args = process.argv.slice(2), out = args.at(-1);\n${script}`;
    const root = folderOf({ blender: program, 'a $(b).blend': 'BLENDER', 'a $(b).glb': 'old' });
    chmodSync(`${root}/blender`, 0o755);
    return root;
  }

  test('with no Blender, it says so', () => {
    const root = folderOf({ 'a.blend': 'BLENDER' });
    expect(run(root, 'import', 'a.blend', '--blender', 'none')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Blender was not found at "none".*\n.*Install/),
    });
    expect(existsSync(`${root}/a.glb`)).toBe(false);
  });

  test('Blender gets the file as one argument, with its scripts off, and what it writes takes the place of the old', () => {
    const crate = path.resolve(ART, 'crate.glb');
    const root = withBlender(
      `fs.writeFileSync('args', JSON.stringify(args)); fs.copyFileSync(${JSON.stringify(crate)}, out);`,
    );
    expect(run(root, 'import', 'a $(b).blend')).toMatchObject({
      status: 0,
      stdout: 'Wrote a $(b).glb: 1 object, 12 triangles.\n',
    });
    expect(JSON.parse(readFileSync(`${root}/args`))).toEqual(
      expect.arrayContaining(['--background', '--disable-autoexec', expect.stringMatching(/\/a \$\(b\)\.blend$/)]),
    );
    expect(readFileSync(`${root}/a $(b).glb`).equals(readFileSync(crate))).toBe(true);
  });

  test.each([
    ['console.log("Error: out of cheese"); process.exit(1);', /could not export.*\n +Error: out of cheese/],
    ['fs.writeFileSync(out, "glTF");', /cannot be read.*cut short/],
  ])('if Blender fails, the old file stays: %s', (script, message) => {
    const root = withBlender(script);
    expect(run(root, 'import', 'a $(b).blend')).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    expect(readFileSync(`${root}/a $(b).glb`, 'utf8')).toBe('old');
    expect(readdirSync(root).length).toBe(3);
  });
});

test.each([
  ['.', /is not empty: it has "\.notes"/],
  ['.notes', /is not a folder/],
])('create refuses %s, and touches nothing', (target, message) => {
  const folder = folderOf({ '.notes': 'mine' });
  expect(run(folder, 'create', target)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(readdirSync(folder)).toEqual(['.notes']);
  expect(readFileSync(path.join(folder, '.notes'), 'utf8')).toBe('mine');
});
