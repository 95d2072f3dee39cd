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

/** The key under which a scene context carries the tick group of the scene being constructed. */
export const LAYER = /* @__PURE__ */ Symbol('layer');
declare const EXITS: unique symbol;

/** The argument that the engine passes to a scene's constructor. Pass it on to `super`. */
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
 * One state of a game, such as a menu or a level. Each entry constructs a new instance, once its `static load` has
 * finished, and everything it owns is destroyed when it exits. `Exits` are the codes it may exit with, and `Data` is
 * the data that it requires.
 */
export class Scene<Exits extends AnyExits = AnyExits, Data = unknown> extends TickingOwner {
  /** Exists only in the type system, so that a flow can infer `Exits`. */
  declare readonly [EXITS]?: [Exits];

  /** The data from the exit that led to this scene, or from `run`. */
  readonly data: Data;
  readonly engine: Engine;
  readonly models: ModelsManager;
  /** A random number generator, seeded from the engine's seed and the number of scenes entered so far. */
  readonly random: Random;
  background: Color = 'black';
  /** The ambient light color. White shows each surface in its own color. */
  ambient: Color = 'black';

  readonly #sceneState: SceneState;
  #entered = false;

  /** Loads the scene's assets. The constructor, and therefore the field initializers, run after it. */
  static load(_assets: Assets, _data: unknown): Promise<unknown> | void {}

  constructor(context: SceneContext) {
    const tickGroup = (context as SceneContext | undefined)?.[LAYER];
    if (!tickGroup?.sceneState || tickGroup.sceneState.scene) {
      const advice = 'Pass the class to run() or play(), and call super(context).';
      throw new ProsceniumError('bad-argument', `Only the engine constructs a scene. ${advice}`);
    }
    super(tickGroup);
    const sceneState = tickGroup.sceneState;
    this.#sceneState = sceneState;
    sceneState.scene = this as unknown as Scene;
    tickGroup.host = sceneState.scene;
    this.data = sceneState.data as Data;
    this.engine = tickGroup.runtime.engine;
    this.models = sceneState.assets.models;
    this.random = sceneState.random;
  }

  /** Runs once, after construction and before the first tick. */
  onEnter(): void {}

  /** Runs once, after the closing hooks of all the objects that the scene owns. Those objects can still be read. */
  onExit(): void {}

  /** Leaves the scene at the end of this tick, or of the next tick if called between ticks. The first code wins. */
  exit(...exit: ExitArguments<Exits>): void {
    this.#sceneState.exit ??= toExit(exit);
  }

  /** Returns this scene's instance of a system, which is created on first use. */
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
