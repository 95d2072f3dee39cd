import type { Assets } from '../resources/assets/assets.js';
import { ProsceniumError } from '../core/errors.js';
import { ON_CLOSE, LIFETIME, RELEASE } from '../core/lifetime.js';
import type { Random } from '../core/random.js';
import type { Color } from '../core/math/color.js';
import type { ModelsManager } from '../resources/models-manager.js';
import { TickingOwner } from './ticking-owner.js';
import { invokeHook } from './error-context.js';
import type { Engine } from './engine.js';
import { toExit } from './exits.js';
import type { AnyExits, ExitArguments } from './exits.js';
import type { TickGroup, SceneState } from './tick-group.js';
import { ON_COMMIT } from './runtime.js';
import type { SystemClass } from './system.js';

export const LAYER = /* @__PURE__ */ Symbol('layer');
declare const EXITS: unique symbol;

/** What the engine hands to a scene's constructor, to be passed on to `super`. */
export interface SceneContext {
  readonly [LAYER]: TickGroup;
}

/** A subclass of `Scene`. */
export interface SceneClass<Instance extends Scene = Scene> {
  new (context: SceneContext): Instance;
  readonly name: string;
  load(assets: Assets, data: never): Promise<unknown> | void;
}

export type ExitsOf<Class extends SceneClass> = NonNullable<InstanceType<Class>[typeof EXITS]>[0];
export type DataOf<Class extends SceneClass> = InstanceType<Class>['data'];

/**
 * One state of a game. Each entry constructs it afresh, once its `static load` has finished, and all that it owns goes
 * when it exits. `Exits` are the codes it may exit with, and `Data` is what it needs to be given.
 */
export class Scene<Exits extends AnyExits = AnyExits, Data = unknown> extends TickingOwner {
  /** Only a type: it lets a flow read `Exits` back. */
  declare readonly [EXITS]?: [Exits];

  /** From the exit that led here, or from `run`. */
  readonly data: Data;
  readonly engine: Engine;
  readonly models: ModelsManager;
  /** Seeded from the engine's seed and the number of this entry. */
  readonly random: Random;
  background: Color = 'black';
  /** Light from every side. White shows each surface in its own colour. */
  ambient: Color = 'black';

  readonly #stage: SceneState;
  #entered = false;

  /** Loads what the scene needs. The constructor, and so the fields, run after it. */
  static load(_assets: Assets, _data: unknown): Promise<unknown> | void {}

  constructor(context: SceneContext) {
    const layer = (context as SceneContext | undefined)?.[LAYER];
    if (!layer?.stage || layer.stage.scene) {
      const advice = 'Pass the class to run() or play(), and call super(context).';
      throw new ProsceniumError('bad-argument', `Only the engine constructs a scene. ${advice}`);
    }
    super(layer);
    const stage = (this.#stage = layer.stage);
    layer.host = stage.scene = this as unknown as Scene;
    this.data = stage.data as Data;
    this.engine = layer.runtime.engine;
    this.models = stage.assets.models;
    this.random = stage.random;
  }

  /** Runs once, after construction and before the first tick. */
  onEnter(): void {}

  /** Runs once, after the closing hooks of all that the scene owns. Those things can still be read. */
  onExit(): void {}

  /** Leaves the scene at the end of this tick, or of the next if called outside one. The first code wins. */
  exit(...exit: ExitArguments<Exits>): void {
    this.#stage.exit ??= toExit(exit);
  }

  /** This scene's one instance of a system, made on first use. */
  use<T extends object>(System: SystemClass<T>): T {
    return this[LIFETIME].context.use(System);
  }

  override [ON_COMMIT](): void {
    super[ON_COMMIT]();
    this.#entered = true;
    invokeHook(this[LIFETIME], 'onEnter', () => this.onEnter());
  }

  [ON_CLOSE](): void {
    if (this.#entered) this.onExit();
  }

  [RELEASE](): void {
    this[LIFETIME].context.release();
  }
}

export function isSceneClass(value: unknown): value is SceneClass {
  return value === Scene || (typeof value === 'function' && value.prototype instanceof Scene);
}
