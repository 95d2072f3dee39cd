import { integer } from '../base/checks.js';
import { ProsceniumError } from '../base/errors.js';
import { Engine } from '../engine/engine.js';
import type { EngineOptions } from '../engine/engine.js';
import type { DataArgument } from '../engine/exits.js';
import type { EndCode, Playable, StartData } from '../engine/flow-types.js';
import type { Overlay } from '../engine/overlay.js';
import { isAlive } from '../engine/owner.js';
import type { TransitionRecord } from '../engine/plan.js';
import type { Scene, SceneClass } from '../engine/scene.js';
import { HeadlessDevice } from '../gpu/headless-device.js';
import { HeadlessAudio } from '../platform/headless-audio.js';
import { HeadlessPlatform } from '../platform/headless-platform.js';
import { findButton } from './find-button.js';
import { awaitPreloads, hasPreloads } from './preloads.js';

export interface PlayOptions<Data = unknown> extends Pick<EngineOptions, 'seed' | 'tickRate'> {
  /** The folder that asset paths start from. Default: the working directory. */
  root?: string | URL;
  /** For the first scene. */
  data?: Data;
}

/**
 * A game running on headless ports, with time and input in the test's hands. Each async call runs the ticks it needs,
 * waits for any scene that it causes to be entered, and rejects with any error thrown in game code.
 */
export class Game<P extends Playable = Playable> {
  readonly engine: Engine;
  readonly platform = new HeadlessPlatform();
  readonly device = new HeadlessDevice();
  readonly audio = new HeadlessAudio();
  /** Every move from scene to scene so far. */
  readonly transitions: TransitionRecord[] = [];

  readonly #ended: Promise<void>;
  #result: EndCode<P> | undefined;

  /** @internal */
  constructor(game: P, { data, ...options }: PlayOptions) {
    const { platform, device, audio } = this;
    const onTransition = (record: TransitionRecord): number => this.transitions.push(record);
    this.engine = new Engine({ ...options, clock: 'manual', ports: { platform, device, audio }, onTransition });
    this.#ended = this.engine.run(game, ...([data] as DataArgument<StartData<P>>)).then((code) => {
      this.#result = code;
    });
    this.#ended.catch(() => {}); // The call that caused it rejects.
  }

  /** The scene now running. It is typed for convenience, and is in fact `undefined` once the run has ended. */
  get scene(): P extends SceneClass ? InstanceType<P> : Scene {
    return this.engine.scene as Game<P>['scene'];
  }

  /** The open overlays, bottom first. */
  get overlays(): Overlay[] {
    return this.engine.overlays;
  }

  /** The code that the run ended with, or `undefined` while it goes on. */
  get result(): EndCode<P> | undefined {
    return this.#result;
  }

  /** The name of each sound played so far. `audio.played` has the details. */
  get sounds(): string[] {
    return this.audio.played.map((sound) => sound.name);
  }

  /** Takes effect in the next tick. */
  keyDown(code: string): void {
    this.platform.send({ type: 'keydown', code });
  }

  keyUp(code: string): void {
    this.platform.send({ type: 'keyup', code });
  }

  /** Runs ticks, each in a frame of its own. Those that a transition needs to cover a scene are extra. */
  async step(ticks = 1): Promise<void> {
    integer('The ticks to step', ticks, 0);
    if (!isAlive(this.engine)) throw new ProsceniumError('destroyed', 'This game has been destroyed. Play it again.');
    await this.settle();
    for (let tick = 0; tick < ticks; tick++) {
      this.engine.step();
      if (this.engine.state !== 'playing' || hasPreloads(this.engine)) await this.settle();
    }
  }

  /** Presses and releases a key, and runs the tick that sees it. */
  tap(code: string): Promise<void> {
    this.keyDown(code);
    this.keyUp(code);
    return this.step();
  }

  /** Clicks the button with this label, through the pointer as a player would, and runs the tick that sees it. */
  async click(label: string): Promise<void> {
    await this.step(0);
    const { x, y } = findButton(this.engine, label);
    await this.clickAt(x, y);
  }

  /** Clicks at a point, in CSS pixels on a surface of 1280×720. */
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

  /** @internal Gets past any change of scene, and throws what the game threw. */
  async settle(): Promise<void> {
    const { engine } = this;
    while (engine.state === 'leaving') engine.step();
    if (engine.state === 'loading') await engine.ready();
    if (engine.state === 'idle') await this.#ended;
    await awaitPreloads(engine);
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
  const playing = new Game(game, options);
  try {
    await playing.settle();
    return playing;
  } catch (error) {
    playing.destroy();
    throw error;
  }
}
