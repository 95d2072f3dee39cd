import * as P from 'proscenium';
import { actor, bare, failure } from '../../support/games.js';

let game, scene, engine, ticks, log;
beforeEach(async () => {
  ({ game, scene, engine } = await bare());
  ticks = 0;
  log = [];
  actor(scene, { onForward: () => ticks++ });
});
const modal = () => Object.assign(new P.Overlay(scene), { modal: true });

describe('a timer', () => {
  test('calls back so many times, each in the first tick after its exact time', async () => {
    const timer = P.every(scene, 0.07, () => log.push(ticks), { times: 300 });
    await game.step(1400);
    expect(log).toEqual(Array.from({ length: 300 }, (_, i) => Math.ceil(((i + 1) * 42) / 10)));
    expect(timer.count).toBe(300);
    expect(timer.remaining).toBe(0);
    expect(P.isAlive(timer)).toBe(false);
  });

  test('keeps what was left, to the fraction of a tick, while it is paused', async () => {
    const timer = P.every(scene, 0.125, () => log.push(ticks));
    await game.step(3);
    for (let i = 0; i < 2; i++) timer.paused = true;
    await game.step(100);
    expect(timer.paused).toBe(true);
    expect(timer.remaining).toEqual(4.5 / 60);
    for (let i = 0; i < 2; i++) timer.paused = false;
    await game.step(20);
    expect(log).toEqual([108, 115, 123]);
  });

  test('can pause itself as it calls back', async () => {
    const timer = P.every(scene, 0.1, () => (log.push(ticks), (timer.paused = true)));
    await game.step(20);
    timer.paused = false;
    await game.step(20);
    expect(log).toEqual([6, 26]);
    expect(() => P.every(scene, 1, () => {}, { times: 0 })).toThrow(failure('bad-argument'));
  });
});

describe('a coroutine', () => {
  test('waits for seconds, ticks, a condition and the end of an owned object', async () => {
    const routine = new P.Coroutine(scene, function* () {
      log.push(ticks);
      for (const step of [
        () => P.wait(0.5),
        () => P.waitTicks(3),
        () => P.waitUntil(() => ticks >= 50),
        () => P.waitUntil(() => true),
        () => P.waitFor(P.after(scene, 0.1, () => {})),
        () => [undefined],
        () => P.wait(0),
      ]) {
        yield* step();
        log.push(ticks);
      }
    });
    expect(log).toEqual([]);
    await game.step(70);
    expect(log).toEqual([0, 30, 33, 50, 50, 56, 57, 58]);
    expect(P.isAlive(routine)).toBe(false);
  });

  test('does not drift, and stands still under a modal overlay or while paused', async () => {
    const routine = new P.Coroutine(scene, function* () {
      for (let i = 0; i < 100; i++) yield* P.wait(0.07);
      log.push(ticks);
    });
    await game.step(10);
    const overlay = modal();
    await game.step(50);
    overlay.destroy();
    routine.paused = true;
    await game.step(7);
    routine.paused = false;
    await game.step(500);
    expect(log).toEqual([427]);
  });

  test("gets an overlay's exit, or none if it was destroyed", async () => {
    new P.Coroutine(scene, function* () {
      for (;;) log.push(yield* P.waitFor(modal()));
    });
    await game.step(5);
    game.overlays[0].exit('name', 'Ada');
    await game.step(2);
    game.overlays[0].destroy();
    await game.step(2);
    expect(log).toEqual([
      { code: 'name', data: 'Ada' },
      { code: undefined, data: undefined },
    ]);
  });

  test.each(['its owner', 'itself'])('runs its finally blocks when %s ends it', async (who) => {
    const owner = new P.Entity(scene);
    const routine = new P.Coroutine(owner, function* () {
      try {
        yield;
        (who === 'itself' ? routine : owner).destroy();
        yield;
        log.push('went on');
      } finally {
        log.push('finally');
      }
    });
    await game.step(5);
    expect(log).toEqual(['finally']);
  });

  test('is refused if it is async, and told of a missing star', async () => {
    expect(() => new P.Coroutine(scene, async function* () {})).toThrow(failure('bad-argument', /not async/));
    new P.Coroutine(scene, function* () {
      yield P.wait(1);
    });
    await expect(game.step()).rejects.toEqual(failure('bad-argument', /Coroutine.*with the star/));
  });
});

describe('a time scale', () => {
  const second = () => {
    const before = ticks;
    for (let frame = 0; frame < 60; frame++) engine.step(1 / 60);
    return ticks - before;
  };

  test('multiplies the ticks in a second, for as long as it lasts', () => {
    const slow = new P.TimeScale(scene, 0.25);
    expect(second()).toBe(15);
    new P.TimeScale(scene, 8);
    expect(second()).toBe(120);
    slow.scale = 0.5;
    expect(second()).toBe(240);
    expect(() => (slow.scale = 0)).toThrow(failure('bad-argument', /modal overlay/));
  });

  test("leaves a modal overlay, a test's steps and the next scene at their own pace", async () => {
    new P.TimeScale(scene, 0.1);
    await game.step(7);
    expect(ticks).toBe(7);
    const overlay = Object.assign(modal(), { onForward: () => ticks++ });
    await game.step();
    expect(second()).toBe(60);
    overlay.destroy();
    await game.step();
    expect(second()).toBe(6);
    scene.exit('done');
    await game.step();
    actor(engine, { onForward: () => ticks++ });
    expect(second()).toBe(60);
  });
});

describe('a script', () => {
  beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
  afterEach(() => jest.restoreAllMocks());

  test('starts, updates and is told when it is destroyed', async () => {
    const script = new P.Script(scene, {
      start: () => log.push('start'),
      update: (dt) => log.push(dt),
      destroy: () => log.push('end'),
    });
    await game.step(2);
    script.destroy();
    await game.step();
    expect(log).toEqual(['start', 1 / 60, 1 / 60, 'end']);
  });

  test('is disabled and reported after five errors in a row, and the game goes on', async () => {
    const update = () => {
      log.push(ticks);
      if (ticks !== 5) throw new Error('oops');
    };
    const script = new P.Script(scene, { update });
    await game.step(20);
    expect(log.length).toBe(10);
    expect(script.enabled).toBe(false);
    expect(ticks).toBe(20);
    expect(game.platform.warnings).toEqual([
      expect.stringMatching(/Script, update: oops/),
      expect.stringMatching(/disabled after 5.*oops/),
    ]);
    script.enabled = true;
    await game.step(20);
    expect(log).toHaveLength(15);
  });

  test('that is async is an error like any other', async () => {
    const script = new P.Script(scene, { update: () => Promise.reject(new Error('late')) });
    await game.step(5);
    expect(script.enabled).toBe(false);
    expect(script.error).toEqual(failure('bad-argument', /Coroutine/));
  });

  test('leaves nothing half made behind an error', async () => {
    class Broken extends P.Entity {
      mesh = new P.Mesh(this, 'no such model');
      onForward = () => this.mesh.translate(1, 0, 0);
    }
    new P.Script(scene, { start: () => new Broken(scene) });
    await game.step(9);
    expect(engine.stats.entities).toBe(1);
  });
});
