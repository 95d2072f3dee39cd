import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { PNG } from 'pngjs';
import { readSamples } from '../../scripts/manual.mjs';
import { openPage } from '../support/browser.js';
import { folderOf } from '../support/files.js';
import { ART, COMPRESSED, FILMS } from '../support/generated-files.js';
import { gitUrl, install, MINUTES, run, tarball, tool } from './shell.js';

const SOURCES = { 'the npm pack tarball': tarball, 'a local git URL': gitUrl };

/** A page's code blocks that start with a file name. */
const filesIn = (page) =>
  Object.fromEntries(readSamples(page).flatMap(({ file, code }) => (file ? [[file, code]] : [])));

/** A game whose entity passes a bad argument to the engine, in its first tick. */
const FAULTY_GAME = `import { Engine, Entity, Scene, SceneNode } from 'proscenium';
  class Player extends Entity {
    node = new SceneNode(this);
    onForward() {
      this.node.setPosition(NaN, 0, 0);
    }
  }
  class Level extends Scene {
    player = new Player(this);
  }`;

describe.each(Object.keys(SOURCES))('installed from %s', (source) => {
  let project;
  const bundle = (options) =>
    buildSync({ absWorkingDir: project, bundle: true, format: 'esm', write: false, ...options });

  beforeAll(() => {
    const jestTypes = JSON.stringify(tool('@jest/globals'));
    project = folderOf({
      ...filesIn('README.md'),
      'package.json': { name: 'game', private: true },
      'public/crate.glb': readFileSync(`${ART}/crate.glb`),
      'jest.d.ts': `declare const { test, expect }: typeof import(${jestTypes});`,
    });
    install(project, SOURCES[source]());
  }, 10 * MINUTES);

  test("the README's game compiles, and its test passes in Jest with no configuration or open handle", () => {
    const options = ['--strict', '--noImplicitOverride', '--module', 'nodenext', '--outDir', 'build'];
    run(project, 'node', tool('typescript/bin/tsc'), 'game.test.ts', 'jest.d.ts', ...options, '--skipLibCheck');
    const report = run(project, 'node', tool('jest/bin/jest.js'), '--detectOpenHandles', '--no-colors', 'build');
    expect(report).toMatch(/Tests: +1 passed, 1 total/);
    expect(report).not.toMatch(/open handle|did not exit|warn/i);
  });

  test("the README's game plays in a browser", async () => {
    const page = await openPage();
    const files = { 'main.js': bundle({ entryPoints: ['main.ts'] }).outputFiles[0].text };
    await page.route('**/main.js', (route) =>
      route.fulfill({ body: files['main.js'], contentType: 'text/javascript' }),
    );
    await page.route('**/crate.glb', (route) => route.fulfill({ path: path.join(project, 'public/crate.glb') }));
    await page.setContent('<canvas width=400 height=300></canvas><script type=module src=main.js></script>');
    const isShowing = async (test) => {
      const { data } = PNG.sync.read(await page.locator('canvas').screenshot());
      return data.some((red, i) => i % 4 === 0 && test(red, data[i + 2]));
    };
    // The crate falls for ever, so the page's frames are run by hand.
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + MINUTES);
    const until = async (test) => {
      while (!(await isShowing(test))) await page.clock.runFor(50);
    };
    await until((red, blue) => blue > red + 25);
    await page.locator('canvas').click({ force: true });
    await until((red, blue) => red > blue + 40);
    expect(await isShowing((red, blue) => blue > red + 25)).toBe(false);
  });

  test(
    'create writes a game that installs with the manual, passes its tests as the tutorial grows it, builds and plays',
    async () => {
      const game = path.join(folderOf(), 'Mon Jeu #1 é');
      run(project, 'npm', 'exec', '--no', '--', 'proscenium', 'create', game);
      expect(JSON.parse(readFileSync(path.join(game, 'package.json'), 'utf8')).name).toBe('mon-jeu-1-e');
      install(game);
      const manualIn = (folder) => readdirSync(path.join(folder, 'docs'), { recursive: true }).sort();
      expect(manualIn(path.join(game, 'node_modules/proscenium'))).toEqual(manualIn('.'));
      expect(run(game, 'npm', 'test', '--', '--no-colors')).toMatch(/Tests: +3 passed, 3 total/);
      for (const [name, text] of Object.entries(filesIn('docs/tutorial.md')))
        writeFileSync(path.join(game, name), text);
      expect(run(game, 'npm', 'test', '--', '--no-colors')).toMatch(/Tests: +4 passed, 4 total/);
      run(game, 'npm', 'run', 'build');

      // Under a policy that allows nothing inline and no eval.
      const page = await openPage('', { viewport: { width: 400, height: 300 } });
      const headers = { 'content-security-policy': "default-src 'self'; img-src 'self' data:" };
      await page.route('**/game/*', (route) =>
        route.fulfill({ path: path.join(game, 'dist', path.basename(route.request().url())), headers }),
      );
      await page.goto(new URL('game/index.html', page.url()).href);
      await page.getByRole('button', { name: 'Play' }).press('Enter');
      await page.getByText('Gems left: 3').waitFor();
      await page.keyboard.down('ArrowUp');
      await page.getByText('You got them all!').waitFor();
    },
    5 * MINUTES,
  );

  test(
    "a new game's tests and the recipe's pass in Vitest, after the recipe's steps",
    () => {
      const game = path.join(folderOf(), 'game');
      const edit = (name, change) =>
        writeFileSync(path.join(game, name), change(readFileSync(path.join(game, name), 'utf8')));
      run(project, 'npm', 'exec', '--no', '--', 'proscenium', 'create', game);
      install(game, '--save-dev', 'vitest');
      edit('src/game.test.ts', (text) => text.replace("'@jest/globals'", "'vitest'"));
      run(game, 'npm', 'pkg', 'set', 'scripts.test=tsc && vitest run');
      run(game, 'npm', 'pkg', 'delete', 'jest');
      run(game, 'npm', 'uninstall', '--prefer-offline', '--no-audit', 'jest', '@jest/globals');
      rmSync(path.join(game, 'jest-transform.mjs'));
      for (const [name, text] of Object.entries(filesIn('docs/recipes/vitest.md')))
        writeFileSync(path.join(game, name), text);
      const report = run(game, 'npm', 'test', '--', '--no-color');
      expect(report).toMatch(/Tests +4 passed \(4\)/);
      expect(report).not.toMatch(/warn|unhandled/i);
    },
    5 * MINUTES,
  );

  test('every decoder works in Jest with no configuration, and in the command', () => {
    cpSync(COMPRESSED, path.join(project, 'packed'), { recursive: true });
    for (const name of ['cog.obj', 'cog.mtl']) cpSync(`${ART}/${name}`, path.join(project, 'packed', name));
    const models = ['crate-draco.glb', 'crate-meshopt.glb', 'cog.obj'];
    const script = `const { assetsOf, loadModel, loadTexture, Scene } = require('proscenium');
      test('decoders', async () => {
        const assets = assetsOf((await require('proscenium/testing').play(Scene, { root: 'packed' })).scene);
        const models = await Promise.all(${JSON.stringify(models)}.map((name) => loadModel(assets, name, name)));
        expect(models.map(({ geometry }) => geometry.triangleCount)).toEqual([12, 12, 188]);
        expect((await loadTexture(assets, 'uastc.ktx2')).image.pixels[0]).toBe(255);
      });`;
    writeFileSync(path.join(project, 'decoders.test.js'), script);
    expect(run(project, 'node', tool('jest/bin/jest.js'), '--no-colors', 'decoders')).toMatch(
      /Tests: +1 passed, 1 total/,
    );
    const reports = run(
      project,
      'npm',
      'exec',
      '--no',
      '--',
      'proscenium',
      'inspect',
      '--json',
      ...models.map((name) => `packed/${name}`),
    );
    expect(JSON.parse(reports).map(({ triangles }) => triangles)).toEqual([12, 12, 280]);
  });

  test("an exception in a game shows the engine's own class and method names in Node, and its source files", () => {
    const script = `${FAULTY_GAME}
      Error.stackTraceLimit = 20;
      const { play } = await import('proscenium/testing');
      await play(Level).then((game) => game.step()).catch((error) => console.log(error.stack));`;
    writeFileSync(path.join(project, 'faulty.mjs'), script);
    const stack = run(project, 'node', 'faulty.mjs');
    expect(stack).toMatch(/at SceneNode\.setPosition .*dist\/esm\/scene\/transform-node\.js[^]*at Player\.onForward/);
    expect(stack).toMatch(/at Runtime\.tick /);
    const mapped = run(project, 'node', '--enable-source-maps', 'faulty.mjs');
    const [, line] = /setPosition .*lib.scene.transform-node\.ts:(\d+)/.exec(mapped);
    expect(readFileSync('lib/scene/transform-node.ts', 'utf8').split('\n')[line - 1]).toMatch(/position/i);
  });

  test.each([false, true])('and in a browser, where the bundle is minified: %s', async (minify) => {
    const contents = `${FAULTY_GAME}
      Error.stackTraceLimit = 20;
      window.failure = new Engine({ canvas: document.querySelector('canvas') }).run(Level).catch((error) => error.stack);`;
    const [map, script] = bundle({
      stdin: { contents, resolveDir: project },
      outfile: 'faulty.js',
      sourcemap: true,
      minify,
    }).outputFiles;
    const page = await openPage();
    await page.route('**/faulty.js', (route) => route.fulfill({ body: script.text, contentType: 'text/javascript' }));
    await page.setContent('<canvas></canvas><script type=module src=faulty.js></script>');
    const stack = await (await page.waitForFunction(() => window.failure)).jsonValue();
    expect(stack).toMatch(/\.setPosition [^]*at Runtime\.tick /);
    // V8 names a subclass in a frame by its variable, which the game's minifier renames.
    if (!minify) expect(stack).toMatch(/at SceneNode\.setPosition /);

    // What the browser's debugger would show for that frame.
    const [, line, column] = /setPosition .*faulty\.js:(\d+):(\d+)/.exec(stack);
    const payload = JSON.parse(map.text);
    const { originalSource } = new SourceMap(payload).findEntry(line - 1, column - 1);
    expect(originalSource).toMatch(/lib\/scene\/transform-node\.ts$/);
    const source = payload.sourcesContent[payload.sources.indexOf(originalSource)];
    expect(source).toBe(readFileSync('lib/scene/transform-node.ts', 'utf8'));
  });

  test('every exported class keeps its name in a minified bundle', () => {
    const contents = `import * as engine from 'proscenium';
      const classes = Object.entries(engine).filter(([, value]) => /^class\\b/.test(value));
      console.log(JSON.stringify(classes.map(([exported, { name }]) => ({ exported, name }))));`;
    const { outputFiles } = bundle({ stdin: { contents, resolveDir: project }, minify: true, external: ['node:*'] });
    writeFileSync(path.join(project, 'names.mjs'), outputFiles[0].text);
    const classes = JSON.parse(run(project, 'node', 'names.mjs'));
    expect(classes.length).toBeGreaterThan(100);
    expect(classes.filter(({ exported, name }) => name !== exported)).toEqual([
      { exported: 'Immediate', name: 'ImmediateUi' },
    ]);
  });

  test('its declarations stand alone, as ESM and as CommonJS', () => {
    const probes = ['probe.mts', 'probe.cts'];
    const text = `export * from 'proscenium'; export * from 'proscenium/testing'; export * from 'proscenium/media'; export * from 'proscenium/graphs'; export * as math from 'proscenium/math'; export * from 'proscenium/extend';`;
    for (const probe of probes) writeFileSync(path.join(project, probe), text);
    const options = ['--strict', '--module', 'nodenext', '--noEmit', '--listFiles'];
    const files = run(project, 'node', tool('typescript/bin/tsc'), ...probes, ...options);
    expect(files).toMatch(/dist\/esm\/tools\/testing\/index\.d\.ts[^]*dist\/cjs\/tools\/testing\/index\.d\.ts/);
    expect(files).not.toMatch(/twgl|cannon|howler|mediabunny/);
  });

  test.each(['import', 'require'])('%s of each entry point makes no global, and they share their classes', (load) => {
    const script = `(async () => {
      const before = new Set(Reflect.ownKeys(globalThis));
      const [{ Engine, Scene }, { play }] = [await ${load}('proscenium'), await ${load}('proscenium/testing')];
      const { MediaPlayer } = await ${load}('proscenium/media');
      for (const name of ['graphs', 'math', 'extend']) await ${load}('proscenium/' + name);
      const made = Reflect.ownKeys(globalThis).filter((name) => !before.has(name));
      const { engine, scene } = await play(class extends Scene {});
      const player = new MediaPlayer(scene, new URL('${pathToFileURL(FILMS)}/silent.mkv'));
      await player.play();
      console.log(JSON.stringify([made.map(String), engine instanceof Engine && player.state === 'playing']));
    })()`;
    writeFileSync(path.join(project, 'probe.cjs'), script);
    expect(JSON.parse(run(project, 'node', 'probe.cjs'))).toEqual([[], true]);
  });

  test.each([
    ['a vector type', "import type { Vec3 } from 'proscenium'; export const up: Vec3 = [0, 1, 0];"],
    ['the portable mathematics', "export { atan2, cos, pow, Random, sin } from 'proscenium';"],
  ])('a program that imports only %s is a few kB', (_, contents) => {
    const { outputFiles } = bundle({ stdin: { contents, loader: 'ts', resolveDir: project }, minify: true });
    expect(outputFiles[0].contents.length).toBeLessThan(4000);
  });

  const shippedWith = (contents) => {
    const { metafile } = bundle({ stdin: { contents, resolveDir: project }, metafile: true });
    return Object.entries(Object.values(metafile.outputs)[0].inputs)
      .flatMap(([file, { bytesInOutput }]) => (bytesInOutput > 0 ? file : []))
      .join();
  };

  test('picking ships no terrain, lines or points, and they ship no picking', () => {
    const picking = shippedWith("export { Engine, pick, raycastMeshes } from 'proscenium';");
    expect(picking).toMatch(/bvh/);
    expect(picking).not.toMatch(/terrain|scene\/(lines|points|instances)/);
    const pickable = shippedWith("export { Engine, Instances, Lines, Points, Terrain } from 'proscenium';");
    expect(pickable).not.toMatch(/bvh|scene\/picking/);
  });

  test('a game with all of the sound ships no media, and one that only discovers ships no player or demuxer', () => {
    const sound = shippedWith("export { Engine, loadSound, Music, SoundSource, Spectrum } from 'proscenium';");
    expect(/howler/.test(sound)).toBe(true);
    expect(/media|resampler|browser-stream/.test(sound)).toBe(false);
    expect(shippedWith("export { discover } from 'proscenium/media';")).not.toMatch(
      /mediabunny|howler|player|pipeline/,
    );
  });

  test('one lit cube bundles with no feature that it does not use', () => {
    const { metafile } = bundle({
      stdin: { contents: readFileSync('spec/support/one-cube.ts', 'utf8'), resolveDir: project },
      minify: true,
      metafile: true,
    });
    const { inputs } = Object.values(metafile.outputs)[0];
    const shipped = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
    const libraries = new Set(shipped.flatMap((file) => /node_modules\/([^/]+)/.exec(file)?.[1] ?? []));
    expect([...libraries].sort()).toEqual(['color-name', 'gl-matrix', 'proscenium', 'twgl.js']);

    const modules = shipped.map((file) => file.replace(/.*proscenium\/dist\/esm\//, ''));
    const unused = [
      ...[
        'features/',
        'persistence/',
        'kits/',
        'tools/',
        'media/',
        'formats/gltf/',
        'formats/images/',
        'engine/query/',
      ],
      ...['engine/flow/flow-runner', 'resources/assets/downloads', 'render/batching/instance-buffer'],
      ...[
        'render/culling/lod-selector',
        'render/occlusion/',
        'render/programs/define-renderer',
        'core/math/gl-matrix/',
      ],
      ...['scene/sprite', 'scene/picking', 'scene/adaptive-resolution', 'scene/scene-file', 'scene/extension/'],
    ];
    const built = readdirSync(path.join(project, 'node_modules/proscenium/dist/esm'), { recursive: true });
    const matching = (files, prefix) => files.filter((file) => file.replaceAll(path.sep, '/').startsWith(prefix));
    expect(unused.filter((prefix) => matching(built, prefix).length === 0)).toEqual([]);
    expect(unused.flatMap((prefix) => matching(modules, prefix))).toEqual([]);
  });
});
