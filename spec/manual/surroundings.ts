// What the manual's samples take to be there already: variables, and fields of `this`.
import * as P from 'proscenium';
import { Graph, GraphView } from 'proscenium/graphs';
import { HeadlessDevice, HeadlessPlatform, play } from 'proscenium/testing';
import { Enemy, Hero, Player } from './cast.js';
import type { Events } from './cast.js';

/** The few matchers that samples use. */
type Expect = (found: unknown) => Record<'toBeInstanceOf' | 'toMatchObject' | 'toContain', (wanted: unknown) => void>;

/** What the spec that runs a sample lends it. */
export interface Setting {
  /** Whether the sample starts an engine itself, and so needs one that is idle. */
  runsEngine: boolean;
  /** A game in which Space makes a dog bark. */
  park: Awaited<ReturnType<typeof play>>;
  test(name: string, body: () => Promise<void>): void;
  expect: Expect;
}

const sceneOf = (owner: P.Owner) => (owner instanceof P.Entity ? owner.scene : (owner as P.Scene));
const crate = (owner: P.Owner) => new P.Mesh(owner, 'crate');
const actions = P.defineActions({ ...P.playerActions, fire: ['MouseLeft'] });
const point = (_?: P.Owner): P.Vec3 => [0, 0, -1];
const act =
  (_?: P.Owner) =>
  (..._given: unknown[]): void => {};
const zero = (_: P.Owner) => 0;
const texture = (_?: P.Owner) => new P.Texture({ width: 2, height: 1, pixels: new Uint8Array(8) });
const graph = new Graph({ links: [{ source: 'a', target: 'b' }] });
const triangle = new P.Geometry({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] });

function idleEngine(owner: P.Owner): P.Engine {
  const engine = new P.Engine({
    root: 'public',
    clock: 'manual',
    ports: { platform: new HeadlessPlatform(), device: new HeadlessDevice() },
  });
  Object.assign(new P.Entity(owner), { onForward: () => engine.step(), onDestroy: () => engine.destroy() });
  P.after(owner, 0.5, () => engine.destroy());
  return engine;
}

export const FIELDS = {
  actions: (owner: P.Owner) => new P.Actions(owner, actions),
  bite: act,
  body: (owner: P.Owner) => new P.Body(owner, { shape: { type: 'box' } }),
  camera: (owner: P.Owner) => new P.Camera(owner),
  den: point,
  give: act,
  head: crate,
  health: (owner: P.Owner) => new P.Health(owner),
  icon: texture,
  label: (owner: P.Owner) => new P.Label(owner),
  mesh: crate,
  player: (owner: P.Owner) => new Player(owner),
  score: zero,
};

const variables = {
  animator: (owner) => new P.Animator(owner, new P.Mesh(owner, 'fox')),
  assets: P.assetsOf,
  attacker: (owner) => new Enemy(owner),
  blue: (owner) => new Enemy(owner),
  console: () => ({
    log: act(),
    warn(message: string) {
      throw new Error(message);
    },
  }),
  controls: () => actions,
  door: crate,
  dropped: () => ['intro.webm'],
  engine: (owner, { runsEngine }) => (runsEngine ? idleEngine(owner) : sceneOf(owner).engine),
  events: () => new P.EventBus<Events>(),
  expect: (_, setting) => setting.expect,
  eye: point,
  fetch: () => (_path: string) => Promise.resolve({ json: () => Promise.resolve([3, 2, 1]) }),
  flock: (owner) => [new Enemy(owner)],
  forward: point,
  from: point,
  game: (_, setting) => setting.park,
  gate: FIELDS.body,
  geometry: () => triangle,
  hero: (owner) => new Hero(owner),
  hit: () => ({ point: point() }),
  hud: (owner) => new P.Overlay(owner),
  index: () => 3,
  items: () => P.defineItems({ key: {} }),
  ITEMS: () => ['key'],
  joints: () => [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0],
  link: () => graph.links[0],
  loadAc3: () => () => Promise.resolve({ decode: (bytes: Uint8Array) => [Float32Array.from(bytes)], free: act() }),
  localStorage: (): Record<string, string> => ({}),
  material: () => new P.Material(),
  mesh: (owner) => new P.Mesh(owner, 'fox'),
  position: point,
  quests: () => ({ rats: {} }),
  radius: () => 1,
  random: (owner) => sceneOf(owner).random,
  red: (owner) => new Enemy(owner),
  saves: () => P.defineSaves<P.WorldState>({ game: 'manual' }),
  stars: () => [point()],
  test: (_, setting) => setting.test,
  text: (owner) => JSON.stringify(new P.SceneNode(owner, { name: 'crate' })),
  to: () => [1, 1, 1],
  view: (owner) => new GraphView(owner, graph),
  weights: () => [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0],
  x: () => 1,
  y: () => 2,
  z: () => 3,
} satisfies Record<string, (owner: P.Owner, setting: Setting) => unknown>;

export const VARIABLES: {
  [Name in keyof typeof variables]: (owner: P.Owner, setting: Setting) => ReturnType<(typeof variables)[Name]>;
} = variables;
