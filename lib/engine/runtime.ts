import { Assets } from '../resources/assets/assets.js';
import { INLINE_SCHEDULER } from '../core/job-scheduler.js';
import { ProsceniumError } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import type { Lifetime } from '../core/lifetime.js';
import type { Ports } from '../gpu/ports.js';
import { InputState } from './input/input-state.js';
import { GpuCache } from '../render/gpu-cache.js';
import { destroyNow } from './error-context.js';
import type { Presenter } from './compositor.js';
import type { Engine, EngineOptions } from './engine.js';
import { TickGroup } from './tick-group.js';
import type { SceneState } from './tick-group.js';
import type { Owner } from './owner.js';
import { PHASES } from './system.js';

/** Called at the first commit after an object is created, when its constructor has finished. */
export const ON_COMMIT = /* @__PURE__ */ Symbol('on commit');
export type PendingObject = Owner & { [ON_COMMIT](): void };

type RuntimeOptions = Required<Pick<EngineOptions, 'tickRate' | 'seed' | 'root' | 'clock'>>;

/**
 * A commit repeats until its queues are empty. After this many rounds, the game is assumed to be in an endless loop.
 */
const MAX_COMMIT_ROUNDS = 100_000;

/** Handles and removes the items now in a queue, which may grow meanwhile. If `handle` throws, later items remain. */
function drain<T>(queue: T[], handle: (item: T) => void): void {
  let handled = 0;
  try {
    const end = queue.length;
    while (handled < end) handle(queue[handled++]);
  } finally {
    if (handled === queue.length) queue.length = 0;
    else queue.splice(0, handled);
  }
}

const hasSystems = (group: TickGroup): boolean => group.hasSystems;
const call = (task: () => void): void => task();

function startIfAlive(pending: PendingObject): void {
  if (pending[LIFETIME].alive) pending[ON_COMMIT]();
}

/**
 * The internal state of an engine: the stack of tick groups, the tick that runs them and the commit that changes them.
 */
export class Runtime {
  readonly engine: Engine;
  readonly ports: Ports;
  readonly tickRate: number;
  readonly seed: number | string;
  readonly gpu: GpuCache;
  readonly assets: Assets;
  readonly input = new InputState();
  readonly counts = { entities: 0, listeners: 0 };
  /** Runs each frame's long loops. */
  scheduler = INLINE_SCHEDULER;
  /** Seconds of game time per second of real time. */
  timeScale = 1;
  presenter: Presenter | undefined;
  /** Called for each entity and component as its construction starts. */
  onCreate: ((object: Owner) => void) | undefined;
  /** The last creation order number that was assigned. */
  lastOrder = 0;

  readonly root: TickGroup;
  sceneGroup: TickGroup | undefined;
  /** The tick groups of the open overlays, bottom first. */
  readonly overlayGroups: TickGroup[] = [];
  /** The tick groups of the engine, the scene and the overlays, as of the last commit. */
  tickGroups: TickGroup[];
  /** Pauses the scene and everything it owns, while a transition covers it. */
  frozen = false;

  // The queues that the next commit processes.
  /** Callbacks that create more objects. They run first, so that those objects exist by the scene's `onEnter`. */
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
    this.assets = new Assets({
      ports,
      root: folder,
      warn: (message) => this.warn(message),
      gpu: this.gpu,
    });
    this.assets.tally.fraction = 1;
    this.root = new TickGroup(this);
    this.root.host = engine;
    this.tickGroups = [this.root];
    this.#running = this.tickGroups;
  }

  get sceneState(): SceneState | undefined {
    return this.sceneGroup?.sceneState;
  }

  /** Logs a warning. Each distinct message is logged only once. */
  warn(message: string): void {
    if (!this.#warned.has(message)) this.ports.platform.warn(`Proscenium: ${message}`);
    this.#warned.add(message);
  }

  tick(): void {
    const dt = 1 / this.tickRate;
    this.ports.replay?.beginTick();
    this.commit(); // Applies changes made from outside the game since the last frame.
    const running = this.#running;
    const transforms = this.sceneGroup?.stopped ? undefined : this.sceneState?.world.transforms;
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
    if (running.some(hasSystems)) {
      for (const phase of PHASES) {
        for (const group of running) group.tickSystems(phase, dt);
      }
    }
    this.ports.replay?.endTick();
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
        throw new ProsceniumError(
          'limit',
          `The commit at the end of a tick did not finish in ${round} rounds. ${cause}`,
        );
      }
      drain(builders, call);
      if (builders.length === 0) drain(pendingStarts, startIfAlive);
      drain(events, call);
      drain(removals, destroyNow);
      drain(overlayExits, call);
    }
    if (!this.#isStackCurrent()) this.#rebuildStack();
  }

  /** Destroys the pending objects without running their hooks, since after an error they may be half constructed. */
  abandonPendingObjects(): void {
    for (const pending of this.pendingStarts.splice(0)) {
      pending[LIFETIME].abandon();
      this.removals.push(pending[LIFETIME]);
    }
  }

  /** Returns whether `tickGroups` is still up to date, as it is at nearly every commit. */
  #isStackCurrent(): boolean {
    const { tickGroups, overlayGroups, sceneGroup } = this;
    const firstOverlay = sceneGroup ? 2 : 1;
    if (tickGroups.length !== firstOverlay + overlayGroups.length || (sceneGroup && tickGroups[1] !== sceneGroup))
      return false;
    for (let i = 0; i < overlayGroups.length; i++) {
      if (
        tickGroups[firstOverlay + i] !== overlayGroups[i] ||
        overlayGroups[i].isModal !== (overlayGroups[i].host.modal === true)
      )
        return false;
    }
    return !this.frozen;
  }

  /** Determines which tick groups run: always the root, and the others from the top down to the first modal overlay. */
  #rebuildStack(): void {
    const stack = this.sceneGroup ? [this.sceneGroup, ...this.overlayGroups] : [...this.overlayGroups];
    let covered = false;
    for (const group of [...stack].reverse()) {
      const stopped = covered || (this.frozen && group.sceneState !== undefined);
      if (stopped !== group.stopped) {
        this.input.cancelGestures();
        // A paused scene shows the state of its last tick, with nothing left to interpolate.
        if (stopped && group === this.sceneGroup) group.sceneState?.world.transforms.advance();
      }
      group.stopped = stopped;
      group.isModal = group !== this.sceneGroup && group.host.modal === true;
      covered ||= group.isModal;
    }
    this.tickGroups = [this.root, ...stack];
    this.#running = this.tickGroups.filter((group) => !group.stopped);
  }
}
