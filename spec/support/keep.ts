// A small game with one of everything that can be saved.
import * as P from 'proscenium';
import { slide } from './rigs.js';

export const items = P.defineItems({ coin: { type: 'material', maxStack: 5, model: 'cube' }, potion: {} });
const talk = P.defineDialogue({
  start: 'a',
  nodes: { a: { text: 'A', next: 'b', duration: 0.3 }, b: { text: 'B', choices: [{ text: 'Again', next: 'a' }] } },
});

export const progress = P.defineStore((owner) => {
  const events = new P.EventBus();
  const quests = new P.QuestLog(owner, { hunt: { objectives: { kill: { required: 4, on: 'killed' } } } }, events);
  return {
    events,
    quests,
    gold: 0,
    seen: new Set(),
    bag: new P.Inventory(owner, items, { slots: 3 }),
    talk: new P.Dialogue(owner, talk),
  };
});

export class Blade extends P.Entity {
  wear = 0;
}

export class Guard extends P.Entity {
  body = new P.Body(this, { shape: { type: 'sphere', offset: [0.1, 0, 0] }, gravityScale: 0, mask: 0 });
  mesh = new P.Mesh(this, 'cube').follow(this.body);
  health = new P.Health(this, {
    max: 10,
    grace: 0.1,
    despawn: true,
    onDeath: () => progress.of(this).events.emit('killed'),
  });
  mood = new P.StateMachine(this, { calm: {}, cross: {} }, 'calm');
  brain = new P.BehaviorTree(this, { foe: undefined, steps: 0 }, (bt) => bt.action((board) => void board.steps++));
  blade = new Blade(this);
  beats = 0;
  pulse = P.every(this, 0.13, () => this.beats++);

  constructor(owner, rank) {
    super(owner);
    this.rank = rank;
  }
}

export class Door extends P.Entity {
  node = new P.SceneNode(this);
  swing = P.tween(this, this.node, { position: [0, 3, 0] }, { duration: 0.7, pingPong: true, times: Infinity });

  constructor(owner, name) {
    super(owner);
    this.name = name;
  }
}

export class Keep extends P.Scene {
  cube = this.models.add('cube', { geometry: P.box(), material: new P.Material({ unlit: true }) });
  camera = new P.Camera(this);
  hero = new P.CharacterController(this, { position: [9, 0, 0], mask: 0 });
  flag = new P.Mesh(this, 'cube');
  wave = new P.Animator(this, this.flag, {
    clips: [slide('up', undefined, [0, 1, 0]), slide('down', undefined, [0, -1, 0], 2)],
  });
  hands = new P.Collector(this, progress.of(this).bag, [50, 0, 0]);
  captain = new Guard(this, 'captain');
  notes = { $is: 'mine', list: [] };

  onEnter() {
    for (const name of ['north', 'south']) new Door(this, name);
  }
}

export const world = P.defineSnapshots({
  keep: P.saved(Keep, { fields: ['hero', 'flag', 'wave', 'captain', 'notes'] }),
  guard: P.saved(Guard, {
    fields: ['rank', 'body', 'health', 'mood', 'brain', 'beats', 'pulse'],
    make: (owner, { rank }) => new Guard(owner, rank),
  }),
  blade: P.saved(Blade, { fields: ['wear'] }),
  door: P.saved(Door, { fields: ['node', 'swing'], key: (door) => door.name }),
  pickup: P.saved(P.Pickup),
});

/** The whole game state, read through each object's own members and not through any `save`. */
export function look(scene) {
  const round = (values) => Array.from(values, (value) => Math.round(value * 1e7) / 1e7 + 0);
  const guards = P.findAll(scene, Guard);
  const { gold, seen, bag, quests, talk } = progress.of(scene);
  const guardOf = ({ rank, body, mesh, health, mood, brain, blade, beats, pulse }) => [
    ...[
      rank,
      health.current,
      health.shielded,
      mood.current,
      brain.blackboard.steps,
      blade.wear,
      P.isAlive(blade),
      beats,
      pulse.paused,
    ],
    guards.indexOf(brain.blackboard.foe),
    round([
      ...body.getPosition(),
      ...body.getRotation(),
      ...body.getVelocity(),
      ...body.getAngularVelocity(),
      ...mesh.getPosition(),
      pulse.remaining,
    ]),
  ];
  return {
    guards: guards.map(guardOf),
    captain: guards.indexOf(scene.captain),
    doors: P.findAll(scene, Door).map(({ name, node }) => [name, round(node.getPosition())]),
    pickups: P.findAll(scene, P.Pickup).map(({ item, count, dropped, node }) => [
      item,
      count,
      dropped,
      node.getPosition(),
    ]),
    hero: round([...scene.hero.getPosition(), scene.hero.heading]),
    flag: [
      scene.flag.getRotation(),
      scene.flag.tint,
      scene.flag.visible,
      scene.wave.current?.name,
      round([scene.wave.time]),
    ],
    notes: scene.notes,
    store: [gold, [...seen], bag.slots, quests.status('hunt'), quests.progress('hunt'), talk.line, talk.visited('b')],
  };
}

/** One event that might happen in play, by number. */
export function happen(scene, what, n) {
  const guards = P.findAll(scene, Guard);
  const store = progress.of(scene);
  const guard = guards[n % guards.length];
  [
    () => new Guard(scene, `private ${n}`),
    () => guard?.health.damage(n),
    () => guard?.body.setVelocity(n, scene.random.next(), 0).setAngularVelocity(0, n / 3, 1),
    () => guard && Object.assign(guard.brain.blackboard, { foe: guards[0] }) && guard.mood.go('cross'),
    () => guard && (n % 3 ? guard.blade.wear++ : (guard.pulse.paused = true)),
    () => P.findAll(scene, Door)[n % 2]?.destroy(),
    () => store.bag.add('coin', n) + store.gold++ + store.seen.add(n),
    () => scene.hands.drop('coin'),
    () => store.quests.start('hunt') || store.talk.start(),
    () => scene.wave.play(n % 2, { loop: n > 4 }),
    () => Object.assign(scene.flag.rotate([1, 2, 3], n), { tint: [n / 9, 0, 1], visible: n > 2 }),
    () => (scene.hero.launch(n).heading = n) + scene.notes.list.push({ n }),
  ][what]();
}
