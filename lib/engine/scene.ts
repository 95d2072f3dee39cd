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

/** A subclass of {@link Scene}, as passed to `Engine.run` or listed in a flow. */
export interface SceneClass<Instance extends Scene = Scene> {
  /**
   * Constructs the scene. Only the engine calls it.
   *
   * @param context - The value to pass on to the constructor of `Scene`.
   * @returns The new scene.
   */
  new (context: SceneContext): Instance;
  /** The class's name, which identifies the scene in error messages. */
  readonly name: string;
  /**
   * Loads the scene's assets. See {@link Scene.load}.
   *
   * @param assets - The assets of the new scene.
   * @param data - The data that the scene will receive.
   * @returns A promise if the load is asynchronous.
   */
  load(assets: Assets, data: never): Promise<unknown> | void;
}

/** The `Exits` type of a scene class: its exit codes and their data. */
export type ExitsOf<Class extends SceneClass> = NonNullable<InstanceType<Class>[typeof EXITS]>[0];
/** The type of the data that a scene class requires. */
export type DataOf<Class extends SceneClass> = InstanceType<Class>['data'];

/**
 * One state of a game, such as a menu or a level. The engine constructs a new instance each time the scene is entered,
 * after its `static load` has finished. Everything that the scene owns is destroyed when it exits.
 *
 * `Exits` is the union of the codes that the scene can exit with, or a map from each code to its data. `Data` is the
 * type of the data that the scene requires.
 *
 * @example
 * ```ts
 * class Level extends Scene<'won' | 'quit'> {
 *   static override async load(assets: Assets): Promise<void> {
 *     await loadModel(assets, 'crate', 'crate.glb');
 *   }
 *
 *   readonly camera = new Camera(this, { position: [0, 0, 5] });
 *   readonly sun = new DirectionalLight(this, { direction: [-1, -2, -1] });
 *   readonly crate = new Mesh(this, 'crate');
 *
 *   override onForward(): void {
 *     if (this.input.popKey('Escape')) this.exit('quit');
 *   }
 * }
 * ```
 */
export class Scene<Exits extends AnyExits = AnyExits, Data = unknown> extends TickingOwner {
  /** Exists only in the type system, so that a flow can infer `Exits`. */
  declare readonly [EXITS]?: [Exits];

  /** The data that the previous scene passed to `exit`, or that was passed to `Engine.run` for the first scene. */
  readonly data: Data;
  /** The engine that runs this scene. Use it as the owner of objects that must outlive the scene. */
  readonly engine: Engine;
  /** The scene's models by name, including those that `static load` loaded. It falls back to `Engine.models`. */
  readonly models: ModelsManager;
  /** A random number generator, seeded from the engine's seed and the number of scenes entered so far. */
  readonly random: Random;
  /** The color behind everything that the cameras render. @defaultValue `'black'` */
  background: Color = 'black';
  /**
   * The color of the ambient light, which lights every surface equally. White shows each surface in its own color.
   *
   * @defaultValue `'black'`
   */
  ambient: Color = 'black';

  readonly #sceneState: SceneState;
  #entered = false;

  /**
   * Loads the scene's assets. Override it in a subclass. The constructor and the field initializers run after it has
   * finished, so they can use the assets.
   *
   * @param assets - The assets of the new scene. Pass them to loaders such as `loadModel`.
   * @param data - The data that the scene will receive as `data`.
   * @returns A promise if the load is asynchronous. If it rejects, the flow enters its `failed` scene or `run()`
   * rejects.
   */
  static load(_assets: Assets, _data: unknown): Promise<unknown> | void {}

  /**
   * Only the engine constructs a scene. A subclass with its own constructor must call `super(context)`.
   *
   * @param context - The value that the engine passed to the subclass's constructor.
   * @throws {@link ProsceniumError} `bad-argument` if game code constructs the scene.
   */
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

  /**
   * Leaves the scene at the end of the current tick, or at the end of the next tick if it is called between ticks. If
   * it is called more than once, the first code is used.
   *
   * @param exit - The exit code, followed by its data if `Exits` declares any.
   * @throws {@link ProsceniumError} `bad-argument` if the code is not a string or a finite number.
   */
  exit(...exit: ExitArguments<Exits>): void {
    this.#sceneState.exit ??= toExit(exit);
  }

  /**
   * Returns this scene's instance of a system, and creates it on first use. The system is destroyed with the scene.
   *
   * @param System - The system's class. Its constructor receives the scene.
   * @returns The same instance on every call.
   * @throws {@link ProsceniumError} `bad-argument` if `System` is not a class or has an unknown `phase`, or `destroyed`
   * if the scene has been destroyed.
   */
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
