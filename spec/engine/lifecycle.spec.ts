import fc from 'fast-check';
import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { Bare } from '../support/games.js';
import { sampleFolder } from '../support/sample-files.js';

const ACTIONS = [
  'spawn',
  'spawn',
  'destroy',
  'overlay',
  'modal',
  'close',
  'exit',
  'machine',
  'go',
  'timer',
  'listen',
  'mesh',
];

/** Plays a script in which every hook that runs takes the next action, and returns each breach of the rules. */
async function playScript(script) {
  const faults = [];
  const events = new P.EventBus();
  const things = [];
  // The spec's own account of who owns what and what has ended, kept apart from the engine's.
  const records = new Map();
  const track = (thing, owner, open) => {
    records.set(thing, { owner: records.get(owner), open, ended: false, closed: false });
    things.push(thing);
    return thing;
  };
  const hasEnded = (record) => record !== undefined && (record.ended || hasEnded(record.owner));
  const opened = (thing) => {
    const record = records.get(thing);
    if (record.open || record.closed) faults.push('opened twice');
    record.open = true;
    act();
  };
  const closed = (thing) => {
    const record = records.get(thing);
    if (!record.open) faults.push('closed while not open');
    Object.assign(record, { open: false, closed: true, ended: true });
    act();
  };
  const ticked = (thing) => {
    if (hasEnded(records.get(thing))) faults.push('ticked after its end');
    act();
  };
  const hooks = (thing) => {
    const tick = () => (records.get(thing).open ? ticked(thing) : faults.push('ticked while not open'));
    return Object.assign(thing, { onReverse: tick, onForward: tick, onFrame: tick });
  };
  const layer = (thing) => Object.assign(hooks(thing), { onEnter: () => opened(thing), onExit: () => closed(thing) });
  const machines = [];

  function act() {
    const live = things.filter((thing) => P.isAlive(thing));
    if (script.length === 0 || live.length === 0) return;
    const [action, pick] = script.shift();
    const target = live[pick % live.length];
    if (action === 'spawn') {
      const entity = hooks(track(new P.Entity(target), target, true));
      entity.onDestroy = () => closed(entity);
    } else if (action === 'overlay' || action === 'modal') {
      layer(track(Object.assign(new P.Overlay(target), { modal: action === 'modal' }), target, false)).on({
        done: act,
      });
    } else if (action === 'destroy' && !(target instanceof P.Scene)) {
      records.get(target).ended = true;
      target.destroy();
    } else if (action === 'close' && target instanceof P.Overlay) target.exit('done');
    else if (action === 'exit') (target.scene ?? target).exit(pick % 2 ? 'cut' : 'fade');
    else if (action === 'timer') P.every(target, 0.02, () => ticked(target));
    else if (action === 'listen') events.on(target, 'ping', () => ticked(target));
    else if (action === 'mesh') new P.Mesh(target, 'cube');
    else if (action === 'go') machines[pick % machines.length]?.machine.go(pick % 2 ? 'a' : 'b');
    else if (action === 'machine') {
      const entry = { depth: 0 };
      const move = (by, from) => () => (entry.depth === from ? (entry.depth += by) : faults.push('states overlap'));
      const state = { enter: move(1, 0), exit: move(-1, 1), forward: () => ticked(target) };
      machines.push(Object.assign(entry, { machine: new P.StateMachine(target, { a: state, b: state }, 'a') }));
    }
  }

  class Level extends Bare {
    self = layer(track(this, undefined, false));
  }
  const routes = { level: { cut: 'level', fade: { to: 'level', transition: P.fade({ duration: 0.03 }) } } };
  const game = await play(P.defineFlow({ start: 'level', scenes: { level: Level }, routes }));
  while (script.length > 0) {
    events.post(game.scene, 'ping');
    await game.step();
  }
  game.destroy();
  if ([...records.values()].some((record) => record.open)) faults.push('never closed');
  if (machines.some(({ depth }) => depth !== 0)) faults.push('a state was never left');
  if (Object.values(game.engine.stats).some(Boolean)) faults.push('something is still counted');
  return faults;
}

test('under random exits, overlays, spawns and destroys, hooks pair up and nothing ticks after its end', async () => {
  const scripts = fc.array(fc.tuple(fc.constantFrom(...ACTIONS), fc.nat(999)), { maxLength: 150, size: 'max' });
  const property = fc.asyncProperty(scripts, async (script) => expect(await playScript([...script])).toEqual([]));
  await fc.assert(property, { seed: 2026, numRuns: 300 });
});

test('after 200 scene changes, entities, listeners, GPU objects and sounds are at their first count', async () => {
  const events = new P.EventBus();
  class Level extends Bare {
    static load = (assets) =>
      Promise.all([P.loadModel(assets, 'crate', 'crate.glb'), P.loadSound(assets, 'thud', 'thud.wav')]);
    ambient = 'white';
    things = Array.from({ length: 20 }, (_, i) => {
      const thing = new P.Entity(this);
      new P.Mesh(thing, i % 2 ? 'crate' : 'cube').follow(
        new P.Body(thing, { shape: { type: 'box' }, position: [0, 0, -2 * i] }),
      );
      events.on(thing, 'ping', () => {});
      return P.every(thing, 1, () => {});
    });
    music = new P.Sound(this, 'thud', { loop: true }).play();
    label = new P.Label(new P.Overlay(this), { text: 'Score' });
  }
  class Menu extends P.Scene {
    button = new P.Button(this, { label: 'Play', onClick: () => this.exit('next') });
  }
  const routes = { level: { next: 'menu' }, menu: { next: 'level' } };
  const game = await play(P.defineFlow({ start: 'level', scenes: { level: Level, menu: Menu }, routes }), {
    root: sampleFolder(),
  });
  const census = () => ({
    ...game.engine.stats,
    vertexArrays: game.device.counts.vertexArrays,
    clips: game.audio.clips,
    playing: game.audio.played.filter((sound) => !sound.stopped).length,
    subscribed: events.listenerCount('ping'),
  });
  const first = census();
  expect(first).toMatchObject({ entities: 21, listeners: 20, triangles: 240, programs: 3, clips: 1, playing: 1 });
  for (let change = 0; change < 200; change++) {
    game.scene.exit('next');
    await game.step();
  }
  expect(game.transitions).toHaveLength(200);
  expect(census()).toEqual(first);
});
