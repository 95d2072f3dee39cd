import { Assets } from '../resources/assets/assets.js';
import { INLINE_SCHEDULER } from '../core/job-scheduler.js';
import { ProsceniumError } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import type { Lifetime } from '../core/lifetime.js';
import type { Ports } from '../gpu/ports.js';
import { InputState } from './input/input-state.js';
import { GpuCache } from '../render/gpu-cache.js';
import { finish } from './error-context.js';
import type { Presenter } from './compositor.js';
import type { Engine, EngineOptions } from './engine.js';
import { TickGroup } from './tick-group.js';
import type { SceneState } from './tick-group.js';
import type { Owner } from './owner.js';
import { PHASES } from './system.js';

/** Called at the first commit after a thing is made, when its constructor has finished. */
export const ON_COMMIT = /* @__PURE__ */ Symbol('arrive');
export type PendingObject = Owner & { [ON_COMMIT](): void };

type RuntimeOptions = Required<Pick<EngineOptions, 'tickRate' | 'seed' | 'root' | 'clock'>>;

/** A commit runs until nothing more is asked of it. A game that is still asking after this many rounds never stops. */
const MAX_COMMIT_ROUNDS = 100_000;

/** Takes items off the front of a queue that may grow meanwhile. If `handle` throws, the rest stay queued. */
function drain<T>(queue: T[], handle: (item: T) => void): void {
  let taken = 0;
  try {
    for (const end = queue.length; taken < end;) handle(queue[taken++]);
  } finally {
    if (taken === queue.length) queue.length = 0;
    else queue.splice(0, taken);
  }
}

const hasSystems = (layer: TickGroup): boolean => layer.hasSystems;
const call = (task: () => void): void => task();

function admit(newcomer: PendingObject): void {
  if (newcomer[LIFETIME].alive) newcomer[ON_COMMIT]();
}

/** The inside of one engine: the stack of layers, the tick that runs through it, and the commit that changes it. */
export class Runtime {
  readonly engine: Engine;
  readonly ports: Ports;
  readonly tickRate: number;
  readonly seed: number | string;
  readonly gpu: GpuCache;
  readonly assets: Assets;
  readonly input = new InputState();
  readonly counts = { entities: 0, listeners: 0 };
  /** Who runs each frame's long loops. */
  crew = INLINE_SCHEDULER;
  /** Game seconds to a real one. */
  pace = 1;
  presenter: Presenter | undefined;
  /** Hears of each entity and component as its construction starts. */
  onCreate: ((thing: Owner) => void) | undefined;
  /** The last place given in the order of creation. */
  lastOrder = 0;

  readonly root: TickGroup;
  scene: TickGroup | undefined;
  /** Bottom first. */
  readonly overlays: TickGroup[] = [];
  /** The root, the scene and the overlays, as of the last commit. */
  layers: TickGroup[];
  /** Stops the scene and all that it owns, while a transition covers it. */
  frozen = false;

  // What the next commit has to do.
  /** Things that make more things, which the scene's `onEnter` should find there. */
  readonly builders: (() => void)[] = [];
  readonly pendingStarts: PendingObject[] = [];
  readonly events: (() => void)[] = [];
  readonly removals: Lifetime<TickGroup>[] = [];
  readonly overlayExits: (() => void)[] = [];

  #running: TickGroup[];
  readonly #warned = new Set<string>();

  constructor(engine: Engine, ports: Ports, { tickRate, seed, root, clock }: RuntimeOptions) {
    this.engine = engine;
    this.ports = ports;
    this.tickRate = tickRate;
    this.seed = seed;
    // Frames that are stepped by hand are expected to be complete, so their programs are not linked in the background.
    this.gpu = new GpuCache(ports.device, clock === 'display' ? ports.device.parallelLinker : undefined);
    const folder = ports.platform.locateRoot(String(root));
    if (!folder.pathname.endsWith('/')) folder.pathname += '/';
    this.assets = new Assets({ ports, root: folder, warn: (message) => this.warn(message) });
    this.assets.tally.fraction = 1;
    this.root = new TickGroup(this);
    this.root.host = engine;
    this.layers = this.#running = [this.root];
  }

  get stage(): SceneState | undefined {
    return this.scene?.stage;
  }

  /** Each message is given once. */
  warn(message: string): void {
    if (!this.#warned.has(message)) this.ports.platform.warn(`Proscenium: ${message}`);
    this.#warned.add(message);
  }

  tick(): void {
    const dt = 1 / this.tickRate;
    this.ports.tape?.beginTick();
    this.commit(); // of whatever was done since the last frame, from outside the game
    const running = this.#running;
    const transforms = this.scene?.stopped ? undefined : this.stage?.world.transforms;
    this.input.beginTick();
    for (let i = 0; i < running.length; i++) running[i].ticks++;
    if (transforms) {
      transforms.advance();
      transforms.ticking = true;
    }

    for (let i = running.length - 1; i >= 0; i--) {
      running[i].tickSystems('input', dt);
      running[i].onReverse.run(dt);
    }
    for (let i = 0; i < running.length; i++) running[i].onForward.run(dt);
    if (running.some(hasSystems)) for (const phase of PHASES) for (const layer of running) layer.tickSystems(phase, dt);
    this.ports.tape?.endTick();
    this.commit();
    if (transforms) transforms.ticking = false;
  }

  frame(dt: number): void {
    this.commit();
    const running = this.#running;
    for (let i = 0; i < running.length; i++) running[i].onFrame.run(dt);
    this.commit();
  }

  commit(): void {
    const { builders, pendingStarts, events, removals, overlayExits } = this;
    for (let round = 0; pendingStarts.length + events.length + removals.length + overlayExits.length > 0; round++) {
      if (round === MAX_COMMIT_ROUNDS) {
        const cause = 'Look for a handler that posts its own event, or an overlay that reopens itself.';
        throw new ProsceniumError('limit', `One commit was still busy after ${round} rounds. ${cause}`);
      }
      drain(builders, call);
      if (builders.length === 0) drain(pendingStarts, admit);
      drain(events, call);
      drain(removals, finish);
      drain(overlayExits, call);
    }
    if (!this.#isStacked()) this.#restack();
  }

  /** After an error, any newcomer may be half built. None of them is given a hook, opening or closing. */
  abandonNewcomers(): void {
    for (const newcomer of this.pendingStarts.splice(0)) {
      newcomer[LIFETIME].abandon();
      this.removals.push(newcomer[LIFETIME]);
    }
  }

  /** Whether `layers` is still right, as it is at nearly every commit. */
  #isStacked(): boolean {
    const { layers, overlays, scene } = this;
    const below = scene ? 2 : 1;
    if (layers.length !== below + overlays.length || (scene && layers[1] !== scene)) return false;
    for (let i = 0; i < overlays.length; i++) {
      if (layers[below + i] !== overlays[i] || overlays[i].covers !== (overlays[i].host.modal === true)) return false;
    }
    return !this.frozen;
  }

  /** Works out which layers run: the root always, and the rest down to the first modal overlay. */
  #restack(): void {
    const stack = this.scene ? [this.scene, ...this.overlays] : [...this.overlays];
    let covered = false;
    for (const layer of [...stack].reverse()) {
      const stopped = covered || (this.frozen && layer.stage !== undefined);
      if (stopped !== layer.stopped) {
        this.input.cancelGestures();
        // A stopped scene holds its last tick's picture, with nothing left to interpolate.
        if (stopped && layer === this.scene) layer.stage?.world.transforms.advance();
      }
      layer.stopped = stopped;
      layer.covers = layer !== this.scene && layer.host.modal === true;
      covered ||= layer.covers;
    }
    this.layers = [this.root, ...stack];
    this.#running = this.layers.filter((layer) => !layer.stopped);
  }
}
