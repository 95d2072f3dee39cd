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

/** Options of {@link play}. */
export interface PlayOptions<Data = unknown> extends Pick<EngineOptions, 'seed' | 'tickRate'> {
  /** The folder that asset paths start from. Default: the working directory. */
  root?: string | URL;
  /** The data passed to the first scene. */
  data?: Data;
  /** Frames per second of game time in `step`, at least 4. Fewer speed up a long test. Default: one per tick. */
  frameRate?: number;
  /** Where saves are kept. Two games that share a storage see each other's saves. Default: a new `MemoryStorage`. */
  storage?: StoragePort;
  /** Sets up the engine before the game runs, as a page would, such as with `engine.use(Recorder)`. */
  setup?: (engine: Engine) => unknown;
}

export const PLAY_OPTIONS = ['root', 'data', 'frameRate', 'storage', 'setup', 'seed', 'tickRate'] as const;

/**
 * A game running on headless ports, with time and input controlled by a test. Each async call runs the ticks it needs,
 * waits for any scene that it causes to be entered, and rejects with any error thrown in game code.
 */
export class Game<P extends Playable = Playable> {
  readonly engine: Engine;
  readonly platform = new HeadlessPlatform();
  readonly device = new HeadlessDevice();
  readonly audio = new HeadlessAudio();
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

  /** The label of the widget that has the focus. */
  get focused(): string | undefined {
    return this.widgets.find(({ focused }) => focused)?.name;
  }

  /** Presses a key, effective in the next tick. `key` is the character that it types on a non-US layout. */
  keyDown(code: KeyCode, key?: string): void {
    this.platform.send({ type: 'keydown', code: checkKey(code), key });
  }

  keyUp(code: KeyCode): void {
    this.platform.send({ type: 'keyup', code: checkKey(code) });
  }

  /** Puts a finger on a control, or on a point. It takes effect in the next tick. */
  touch(label: string): TestFinger;
  touch(x: number, y: number): TestFinger;
  touch(where: string | number, y = NaN): TestFinger {
    const position = typeof where === 'string' ? findControl(this.engine, where) : { x: where, y };
    this.#fingers++;
    return new TestFinger(this.platform, this.#fingers, position.x, position.y);
  }

  /** Connects a gamepad, at the given browser index or else the lowest free index. */
  connectPad(index?: number): TestPad {
    const taken = this.platform.devices.pads.map((pad) => pad.index);
    index ??= [...taken.keys(), taken.length].find((each) => !taken.includes(each))!;
    if (taken.includes(integer("A gamepad's index", index, 0)))
      throw new ProsceniumError('busy', `A gamepad is already at index ${index}.`);
    return new TestPad(this.platform, index, () => this.step());
  }

  /** Changes the surface, which is 1280×720 at first, and draws a frame with no tick. */
  resize(width: number, height: number, pixelRatio = 1): void {
    const size = { width: inRange('A width', width, 0), height: inRange('A height', height, 0) };
    this.platform.surface = { ...size, pixelRatio: positive('A pixel ratio', pixelRatio) };
    this.engine.step(0);
  }

  /** Runs ticks, and ends with a frame. Ticks that a transition needs to cover a scene do not count. */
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

  /** Presses and releases a key, and runs the tick that sees it. */
  async tap(code: KeyCode): Promise<void> {
    this.keyDown(code);
    this.keyUp(code);
    await this.step();
  }

  /** Clicks the control with this label, through the pointer as a player would, and runs the tick that sees it. */
  async click(label: string): Promise<void> {
    await this.step(0);
    const { x, y } = findControl(this.engine, label);
    await this.clickAt(x, y);
  }

  /** Adds text to the field that has the focus, and runs the tick that sees it. */
  async type(text: string): Promise<void> {
    await this.step(0);
    this.engine.step(0);
    if (!this.platform.accessibility.edit((old) => old + text))
      throw new ProsceniumError('bad-argument', 'There is nowhere to type. Click a text field first.');
    await this.step();
  }

  /** Clicks at a point, in CSS pixels. */
  clickAt(x: number, y: number): Promise<void> {
    this.platform.send({ type: 'pointerdown', x, y, button: 0 });
    this.platform.send({ type: 'pointerup', x, y, button: 0 });
    return this.step();
  }

  /** Moves a locked pointer by some pixels, and runs the tick that sees it. A click locks it. */
  look(dx: number, dy: number): Promise<void> {
    this.platform.send({ type: 'look', dx, dy });
    return this.step();
  }

  /** Runs the closing hooks of everything. A game holds no timer or handle, so a test need not call it. */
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
 * Starts a scene or a flow with no browser, and resolves once its first scene has been entered.
 *
 * @example
 * const game = await play(flow, { root: 'public' });
 * await game.click('Play');
 * expect(game.scene).toBeInstanceOf(Level);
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
