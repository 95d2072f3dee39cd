import { inRange, integer, positive } from '../../core/checks.js';
import { ProsceniumError } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { checkOptions } from '../../core/options.js';
import { Engine } from '../../engine/engine.js';
import type { EngineOptions } from '../../engine/engine.js';
import type { DataArgument } from '../../engine/exits.js';
import type { EndCode, Playable, StartData } from '../../engine/flow/flow-types.js';
import type { Overlay } from '../../engine/overlay.js';
import { isAlive } from '../../engine/owner.js';
import type { TransitionRecord } from '../../engine/flow/run-plan.js';
import type { Scene, SceneClass } from '../../engine/scene.js';
import { HeadlessDevice } from '../../gpu/headless/headless-device.js';
import { checkKey } from '../../engine/input/key-codes.js';
import type { KeyCode } from '../../engine/input/key-codes.js';
import { HeadlessAudio } from '../../platform/headless/headless-audio.js';
import { HeadlessPlatform } from '../../platform/headless/headless-platform.js';
import type { StoragePort } from '../../platform/storage-port.js';
import { awaitPendingTasks, pendingTasksOf } from './await-pending-tasks.js';
import { TestFinger, TestMouse, TestPad } from './test-input.js';
import { awaitPreloads, hasPreloads } from './preloads.js';
import { findControl, readScreen } from './screen.js';
import type { ScreenWidget } from './screen.js';

/** The asset folder, random seed, storage and first scene's data of a game that {@link play} starts. */
export interface PlayOptions<Data = unknown> extends Pick<EngineOptions, 'seed' | 'tickRate'> {
  /** The folder that asset paths are relative to. If omitted, the working directory is used. */
  root?: string | URL;
  /** The data to pass to the first scene. If omitted, the scene's `data` is `undefined`. */
  data?: Data;
  /**
   * The frames that `step` renders per second of game time, at least 4. Fewer frames speed up a long test. If omitted,
   * each tick is followed by a frame.
   */
  frameRate?: number;
  /**
   * Where saves, settings and preferences are kept. Two games that share a storage see each other's saves. If omitted,
   * the game has a new `MemoryStorage`.
   */
  storage?: StoragePort;
  /** Called with the engine before the game runs, for any setup that the page does, such as `engine.use(Recorder)`. */
  setup?: (engine: Engine) => unknown;
}

export const PLAY_OPTIONS = ['root', 'data', 'frameRate', 'storage', 'setup', 'seed', 'tickRate'] as const;

/**
 * A headless game whose time and input a test controls, as {@link play} returns it. Each async method runs the ticks
 * that it needs, waits for any scene change that they cause, and rejects with any error from game code. It does not
 * wait for a save's read or write.
 */
export class Game<P extends Playable = Playable> {
  /** The engine that runs the game. Its `stats` has the counts that reveal a leak. */
  readonly engine: Engine;
  /** The headless platform, which has the game's warnings, downloads and storage. */
  readonly platform = new HeadlessPlatform();
  /** The headless GPU device, which validates and counts calls but renders nothing. */
  readonly device = new HeadlessDevice();
  /** The headless audio output, which records the sounds that were played. */
  readonly audio = new HeadlessAudio();
  /** The simulated mouse. Its input takes effect in the next tick. */
  readonly mouse = new TestMouse(this.platform);
  /** Every scene transition so far. */
  readonly transitions: TransitionRecord[] = [];

  /** @internal */
  onTransition: ((record: TransitionRecord) => unknown) | undefined;

  readonly #ended: Promise<void>;
  readonly #ticksPerFrame: number;
  #fingers = 0;
  #result: EndCode<P> | undefined;

  /** @internal */
  constructor(game: P, given: PlayOptions, prepare?: (game: Game<P>) => void) {
    const { data, storage, setup, frameRate = Infinity, ...options } = given;
    if (frameRate !== Infinity) inRange('A frameRate', frameRate, 4);
    const { platform, device, audio } = this;
    const onTransition = (record: TransitionRecord): void => {
      this.transitions.push(record);
      this.onTransition?.(record);
    };
    this.engine = new Engine({ ...options, clock: 'manual', ports: { platform, device, audio }, onTransition });
    this.#ticksPerFrame = Math.max(1, Math.floor(this.engine[LIFETIME].context.runtime.tickRate / frameRate));
    platform.storage = storage ?? platform.storage;
    prepare?.(this);
    setup?.(this.engine);
    this.#ended = this.engine.run(game, ...([data] as DataArgument<StartData<P>>)).then((code) => {
      this.#result = code;
    });
    this.#ended.catch(() => {}); // The call that caused it rejects.
  }

  /** The current scene. Its type omits `undefined` for convenience, but it is `undefined` once the run has ended. */
  get scene(): P extends SceneClass ? InstanceType<P> : Scene {
    return this.engine.scene as Game<P>['scene'];
  }

  /** The open overlays, bottom first. */
  get overlays(): Overlay[] {
    return this.engine.overlays;
  }

  /** The exit code that the run ended with, or `undefined` while it is running. */
  get result(): EndCode<P> | undefined {
    return this.#result;
  }

  /** The name of each sound played so far. `audio.played` has the details. */
  get sounds(): string[] {
    return this.audio.played.map((sound) => sound.name);
  }

  /** The widgets that a player can reach, in reading order. Those under a modal overlay are excluded. */
  get widgets(): ScreenWidget[] {
    return readScreen(this.engine, 'reachable');
  }

  /** The text of each visible label and control, including those under a modal overlay. */
  get texts(): string[] {
    const shown = readScreen(this.engine, 'all').filter(({ role }) => !['img', 'region', 'progressbar'].includes(role));
    return shown.filter(({ name, rect }) => name !== '' && rect.width * rect.height > 0).map(({ name }) => name);
  }

  /** The label of the widget that has the focus, or `undefined` if no widget has it. */
  get focused(): string | undefined {
    return this.widgets.find(({ focused }) => focused)?.name;
  }

  /**
   * Presses a key and holds it, starting in the next tick.
   *
   * @param code - The physical key, such as `'KeyW'` or `'ArrowUp'`.
   * @param key - The character that the key types, to simulate a keyboard layout other than US.
   * @throws {@link ProsceniumError} `unknown-name` if `code` is not a key code.
   */
  keyDown(code: KeyCode, key?: string): void {
    this.platform.send({ type: 'keydown', code: checkKey(code), key });
  }

  /**
   * Releases a key in the next tick.
   *
   * @param code - The physical key, such as `'KeyW'` or `'ArrowUp'`.
   * @throws {@link ProsceniumError} `unknown-name` if `code` is not a key code.
   */
  keyUp(code: KeyCode): void {
    this.platform.send({ type: 'keyup', code: checkKey(code) });
  }

  /**
   * Scrolls to a control and puts a finger on it, starting in the next tick.
   *
   * @param label - The control's exact label.
   * @returns The finger, which stays down until it is lifted.
   * @throws {@link ProsceniumError} `unknown-name` if a player could not press a control with that label.
   */
  touch(label: string): TestFinger;
  /**
   * Puts a finger on a point, starting in the next tick.
   *
   * @param x - The distance from the left edge of the canvas, in CSS pixels.
   * @param y - The distance from the top edge of the canvas, in CSS pixels.
   * @returns The finger, which stays down until it is lifted.
   * @throws {@link ProsceniumError} `bad-argument` if a coordinate is not finite.
   */
  touch(x: number, y: number): TestFinger;
  touch(where: string | number, y = NaN): TestFinger {
    const position = typeof where === 'string' ? findControl(this.engine, where) : { x: where, y };
    this.#fingers++;
    return new TestFinger(this.platform, this.#fingers, position.x, position.y);
  }

  /**
   * Connects a simulated gamepad.
   *
   * @param index - The gamepad's index in the browser. The default is the lowest free index.
   * @returns The gamepad.
   * @throws {@link ProsceniumError} `busy` if that index is in use, or `bad-argument` if it is not an integer of 0 or
   * more.
   */
  connectPad(index?: number): TestPad {
    const taken = this.platform.devices.pads.map((pad) => pad.index);
    index ??= [...taken.keys(), taken.length].find((each) => !taken.includes(each))!;
    if (taken.includes(integer("A gamepad's index", index, 0)))
      throw new ProsceniumError('busy', `A gamepad is already at index ${index}.`);
    return new TestPad(this.platform, index, () => this.step());
  }

  /**
   * Resizes the canvas, which is 1280×720 at first, and renders a frame without running a tick.
   *
   * @param width - The width, in CSS pixels.
   * @param height - The height, in CSS pixels.
   * @param pixelRatio - The device pixels per CSS pixel. The default is 1.
   * @throws {@link ProsceniumError} `bad-argument` if a size is negative, or the ratio is not greater than 0.
   */
  resize(width: number, height: number, pixelRatio = 1): void {
    const size = { width: inRange('A width', width, 0), height: inRange('A height', height, 0) };
    this.platform.surface = { ...size, pixelRatio: positive('A pixel ratio', pixelRatio) };
    this.engine.step(0);
  }

  /**
   * Advances the game by a number of ticks, and ends with a frame. The ticks of a scene transition, such as a fade out,
   * are run in addition.
   *
   * @param ticks - An integer of 0 or more. The default is 1. At the default tick rate, 60 ticks are one second.
   * @returns A promise that resolves once the game has advanced, and any scene change has finished.
   * @throws {@link ProsceniumError} Rejects with any error from game code, `bad-argument` if `ticks` is out of range,
   * or `destroyed` if the game has been destroyed.
   */
  async step(ticks = 1): Promise<void> {
    integer('The ticks to step', ticks, 0);
    if (!isAlive(this.engine))
      throw new ProsceniumError('destroyed', 'This game has been destroyed. Call play() to start a new game.');
    await this.settle();
    const { runtime } = this.engine[LIFETIME].context;
    for (let left = ticks; left > 0; left -= this.#ticksPerFrame) {
      this.engine.step(Math.min(left, this.#ticksPerFrame) / runtime.tickRate / runtime.timeScale);
      if (this.engine.state !== 'playing' || hasPreloads(this.engine) || pendingTasksOf(this.engine))
        await this.settle();
    }
  }

  /**
   * Presses and releases a key, and runs one tick.
   *
   * @param code - The physical key, such as `'Space'` or `'Escape'`.
   * @returns A promise that resolves once the game has advanced, and any scene change has finished.
   * @throws {@link ProsceniumError} Rejects with `unknown-name` if `code` is not a key code.
   */
  async tap(code: KeyCode): Promise<void> {
    this.keyDown(code);
    this.keyUp(code);
    await this.step();
  }

  /**
   * Scrolls to a control, clicks it with the pointer as a player would, and runs one tick.
   *
   * @param label - The control's exact label.
   * @returns A promise that resolves once the game has advanced, and any scene change has finished.
   * @throws {@link ProsceniumError} Rejects with `unknown-name` if no visible control has that label, or if the control
   * is disabled, covered, off the screen or under a modal overlay, or the pointer is locked.
   */
  async click(label: string): Promise<void> {
    await this.step(0);
    const { x, y } = findControl(this.engine, label);
    await this.clickAt(x, y);
  }

  /**
   * Appends text to the text field that has the focus, and runs one tick.
   *
   * @param text - The text to append.
   * @returns A promise that resolves once the game has advanced, and any scene change has finished.
   * @throws {@link ProsceniumError} Rejects with `bad-argument` if no text field has the focus.
   */
  async type(text: string): Promise<void> {
    await this.step(0);
    this.engine.step(0);
    if (!this.platform.accessibility.edit((old) => old + text))
      throw new ProsceniumError('bad-argument', 'There is nowhere to type. Click a text field first.');
    await this.step();
  }

  /**
   * Clicks the left mouse button at a point, and runs one tick. If the game has asked for pointer lock, the click locks
   * the pointer.
   *
   * @param x - The distance from the left edge of the canvas, in CSS pixels.
   * @param y - The distance from the top edge of the canvas, in CSS pixels.
   * @returns A promise that resolves once the game has advanced, and any scene change has finished.
   */
  clickAt(x: number, y: number): Promise<void> {
    this.mouse.click(x, y);
    return this.step();
  }

  /**
   * Moves a locked pointer, as for mouse look, and runs one tick. Lock the pointer first with {@link Game.clickAt}.
   *
   * @param dx - The movement to the right, in pixels.
   * @param dy - The movement downward, in pixels.
   * @returns A promise that resolves once the game has advanced, and any scene change has finished.
   */
  look(dx: number, dy: number): Promise<void> {
    this.platform.send({ type: 'look', dx, dy });
    return this.step();
  }

  /**
   * Destroys the engine, which runs every `onExit` and `onDestroy` hook. A game leaves no timer or handle open, so a
   * test need not call it.
   */
  destroy(): void {
    this.engine.destroy();
  }

  /** @internal Waits for any scene change to finish, and rethrows any error from game code. */
  async settle(): Promise<void> {
    const { engine } = this;
    while (engine.state === 'leaving') engine.step();
    if (engine.state === 'loading') await engine.ready();
    if (engine.state === 'idle') await this.#ended;
    await awaitPreloads(engine);
    await awaitPendingTasks(engine);
  }
}

/**
 * Runs a scene or a flow headlessly in Node, for a unit or integration test in Jest, Vitest or any other runner. It
 * uses the real engine, with no browser, DOM or mocks. Game time advances only when the test steps it.
 *
 * @param game - A flow or a scene class.
 * @param options - The asset folder, the seed and other settings.
 * @returns A promise of the running game, which resolves once the first scene has been entered.
 * @throws {@link ProsceniumError} Rejects with any error from loading or entering the first scene, or with
 * `bad-argument` if an option is invalid.
 * @example
 * ```ts
 * const game = await play(flow, { root: 'public' });
 * await game.click('Play');
 * expect(game.scene).toBeInstanceOf(Level);
 * ```
 */
export async function play<P extends Playable>(game: P, options: PlayOptions<StartData<P>> = {}): Promise<Game<P>> {
  checkOptions('play', options, PLAY_OPTIONS);
  const playing = new Game(game, options);
  try {
    await playing.settle();
    return playing;
  } catch (error) {
    playing.destroy();
    throw error;
  }
}
