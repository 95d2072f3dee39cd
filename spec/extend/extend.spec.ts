import * as P from 'proscenium';
import * as X from 'proscenium/extend';
import { bare, failure, rise } from '../support/games.js';

const cubeModel = () => new P.Model([{ parts: [{ geometry: P.box(), material: new P.Material({ unlit: true }) }] }]);

class Row extends P.Visual {}

test('Light, Visual, Effect and Widget work with instanceof and with findAll', async () => {
  const { scene } = await bare();
  const light = new P.PointLight(scene);
  const mesh = new P.Mesh(scene, 'cube');
  const bloom = new P.Bloom(scene);
  const label = new P.Label(scene, { text: 'Hi' });
  expect(P.findAll(scene, P.Light)).toEqual([light]);
  expect(P.findAll(scene, P.Visual)).toEqual([mesh]);
  expect(P.findAll(scene, P.Effect)).toEqual([bloom]);
  expect(P.findAll(scene, P.Widget)).toEqual([label]);
});

describe('systems and components', () => {
  test('an overlay has its own system, which ticks while the scene is paused and goes with the overlay', async () => {
    class Counter {
      ticks = 0;
      isDestroyed = false;
      onTick() {
        this.ticks++;
      }
      onDestroy() {
        this.isDestroyed = true;
      }
    }
    class Pause extends P.Overlay {
      modal = true;
    }
    const { game, scene } = await bare();
    const pause = new Pause(scene);
    const ofScene = X.useSystem(new P.Entity(scene), Counter);
    const ofOverlay = X.useSystem(new P.Entity(pause), Counter);
    await game.step(3);
    expect(ofScene).toBe(scene.use(Counter));
    expect({ scene: ofScene.ticks, overlay: ofOverlay.ticks }).toEqual({ scene: 0, overlay: 3 });
    expect(X.clockOf(scene)).toEqual({ ticks: 0, stopped: true, tickRate: 60 });
    expect(X.clockOf(pause)).toEqual({ ticks: 3, stopped: false, tickRate: 60 });
    pause.exit('done', 5);
    await game.step();
    expect(X.exitOf(pause)).toEqual({ code: 'done', data: 5 });
    expect({ scene: ofScene.isDestroyed, overlay: ofOverlay.isDestroyed }).toEqual({ scene: false, overlay: true });
  });

  test("the callbacks surround onDestroy, and keep the class's own teardown", async () => {
    const { game, scene, engine } = await bare();
    const log = [];
    const entity = Object.assign(new P.Entity(scene), { onDestroy: () => log.push('onDestroy') });
    X.onCommit(entity, () => log.push('commit'));
    X.onEnd(entity, () => log.push('end'));
    X.onRelease(entity, () => log.push('release'));
    await game.step();
    entity.destroy();
    expect(log).toEqual(['commit', 'end']);
    await game.step();
    X.onRelease(entity, () => log.push('late'));
    expect(log).toEqual(['commit', 'end', 'onDestroy', 'release', 'late']);
    expect(engine.stats.entities).toBe(0);
    expect(X.isDestroyed(entity)).toBe(true);
    expect(X.isDestroyed({})).toBe(false);
  });

  test('a ticked component runs in its phase, and an error in a hook names its owner', async () => {
    const { game, scene } = await bare();
    const log = [];
    class Logger extends X.TickedComponent {
      constructor(phase) {
        super(scene, phase);
        this.phase = phase;
      }
      [X.TICK](dt) {
        log.push(`${this.phase} ${dt * 60}`);
      }
    }
    const logger = new Logger('animation');
    new Logger('behavior');
    await game.step();
    expect(log).toEqual(['behavior 1', 'animation 1']);
    expect(() => X.callHook(logger, 'onHit', () => JSON.parse('{'))).toThrow(
      failure('game-error', /Bare › Logger, onHit/),
    );
    expect(() => new Logger('physic')).toThrow(failure('bad-argument', /phase/));
  });
});

describe('drawables', () => {
  const shader = { uniforms: ['uStep'], textures: ['uTable'] };
  const uniforms = { uStep: new Float32Array(4) };

  async function withRow(collect) {
    const { game, scene, engine } = await bare();
    await game.step();
    const node = new Row(scene, { position: [1, 2, 3] });
    const mesh = new X.ProceduralMesh(node, { model: cubeModel(), shader, uniforms });
    X.addDrawable(node, { collect: (context) => collect(context, mesh) });
    return { game, scene, engine, node, mesh };
  }
  const texture = () => new P.Texture({ width: 1, height: 1, pixels: new Uint8Array(4) });

  test("instances are one draw call, follow the node's visibility, and their textures go with the node", async () => {
    const { game, engine, node, mesh } = await withRow((context, row) => context.drawInstances(row, 500));
    mesh.setTexture('uTable', texture());
    expect(await rise(game, 'drawCalls')).toBe(1);
    expect(engine.stats.triangles).toBe(500 * 12);
    node.visible = false;
    expect(await rise(game, 'drawCalls')).toBe(0);
    node.visible = true;
    const { textures } = game.device.counts;
    node.destroy();
    expect(await rise(game, 'drawCalls')).toBe(0);
    // The bound texture, and the mesh's own table of records.
    expect(game.device.counts.textures).toBe(textures - 2);
  });

  test('collect is told of each camera and shadow map, with the frustum and the interpolated matrix', async () => {
    const seen = [];
    const { game, scene, engine, node } = await withRow((context) => {
      const { isMain, isShadow, eye, worldMatrix, lag } = context;
      const seesOrigin = context.intersectsBox([-1, -1, -1, 1, 1, 1]);
      const seesBehind = context.intersectsBox([-1, -1, 20, 1, 1, 21]);
      seen.push({ isMain, isShadow, eye: [...eye], x: worldMatrix[12], lag, seesOrigin, seesBehind });
    });
    Object.assign(new P.Entity(scene), { onForward: () => node.translate(1, 0, 0) });
    new P.DirectionalLight(scene, { shadows: true });
    await game.step();
    seen.length = 0;
    engine.step(0.25 / 60);
    const [camera, ...shadows] = seen;
    expect(camera).toMatchObject({
      isMain: true,
      isShadow: false,
      eye: [0, 0, 10],
      seesOrigin: true,
      seesBehind: false,
    });
    expect(camera.x).toBeCloseTo(2.25);
    expect(camera.lag).toBeCloseTo(0.75);
    expect(shadows.length).toBeGreaterThan(0);
    for (const shadow of shadows) expect(shadow).toMatchObject({ isMain: false, isShadow: true });
  });

  test('a texture that was never set ends the game with an error that names it and the node', async () => {
    const { game } = await withRow((context, row) => context.drawInstances(row, 1));
    await expect(game.step()).rejects.toEqual(failure('bad-argument', /Row, collect.*"uTable" has not been set/));
  });

  test('bad arguments are refused', async () => {
    const { node, mesh, scene } = await withRow(() => {});
    const make = (options) => () => new X.ProceduralMesh(node, { model: cubeModel(), shader, uniforms, ...options });
    expect(() => mesh.setTexture('uTabel', texture())).toThrow(failure('unknown-name', /Did you mean "uTable"/));
    expect(make({ uniforms: {} })).toThrow(failure('bad-argument', /"uStep"/));
    expect(make({ shader: { vertx: '' } })).toThrow(failure('unknown-name', /Did you mean "vertex"/));
    expect(make({ model: P.box() })).toThrow(failure('bad-argument', /one part/));
    expect(() => X.addDrawable(scene.camera, { collect() {} })).toThrow(failure('bad-argument', /Visual/));
  });
});

describe('render features', () => {
  const shader = { block: 'Flood', fragment: '' };

  test('the newest feature with a shader prepares each camera, and its buffer goes with its owner', async () => {
    const { game, scene } = await bare();
    new P.Mesh(scene, 'cube');
    await game.step();
    const { buffers } = game.device.counts;
    const log = [];
    const [older, newer] = ['older', 'newer'].map((name) => {
      const owner = new P.Entity(scene);
      X.addRenderFeature(owner, {
        shader,
        prepare(context) {
          log.push(name);
          context.setBlock(new Float32Array(4));
        },
      });
      return owner;
    });
    await game.step();
    newer.destroy();
    await game.step();
    older.destroy();
    await game.step();
    expect(log).toEqual(['newer', 'older']);
    expect(game.device.counts.buffers).toBe(buffers);
  });

  test('a block that is never set is an error', async () => {
    const { game, scene } = await bare();
    X.addRenderFeature(scene, { shader });
    await expect(game.step()).rejects.toEqual(failure('bad-argument', /setBlock/));
  });
});

test('a new kind of widget is laid out, found by its role, and operated by mouse and keyboard', async () => {
  class Counter extends P.Widget {
    count = 0;
    paints = 0;
    constructor(owner, options) {
      super(owner, options);
      const text = new X.WidgetText(this, 'Count');
      X.setBehavior(this, {
        measure: () => ({ width: 100 + this.count, height: text.measure().height }),
        paint: (painter, rect) => {
          this.paints++;
          painter.box(rect, X.themeOf(this).control);
          text.paint(painter, rect);
        },
        describe: () => ({ role: 'button', name: `Count ${this.count}` }),
        activate: () => {
          this.count++;
          X.invalidate(this, 'size');
        },
      });
    }
  }
  const { game, scene } = await bare();
  const counter = new Counter(scene, { autofocus: true });
  await game.step();
  const { width } = counter.screenRect;
  await game.click('Count 0');
  await game.tap('Enter');
  await game.step();
  expect(counter.count).toBe(2);
  expect(counter.screenRect.width).toBeCloseTo(width * 1.02);
  const { paints } = counter;
  await game.step(5);
  expect(counter.paints).toBe(paints);
});
