import { callable, finite, positive } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import { invokeHook } from '../engine/error-context.js';
import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { System } from '../engine/system.js';
import { Mesh } from './mesh.js';
import type { MeshOptions } from './mesh.js';
import { spriteRenderer, SpriteSheet } from './sprite-sheet.js';
import type { SpriteFrame } from './sprite-sheet.js';

/** What `new Sprite` takes. */
export interface SpriteOptions extends MeshOptions {
  /** Default 0. */
  frame?: SpriteFrame;
  /** Counter-clockwise in its own plane, in radians. Default 0. */
  spin?: number;
}

/** What `Sprite.play` takes. */
export interface SpritePlayOptions {
  /** Default: all of the sheet's, in order. */
  frames?: readonly SpriteFrame[];
  /** Default 12. */
  fps?: number;
  /** Default true. One that does not loop stays on its last frame. */
  loop?: boolean;
  /** Called when the last frame of one that does not loop has had its time. */
  onEnd?: () => void;
}

/** @internal */
export const FLIPBOOK = /* @__PURE__ */ Symbol('flipbook');

/** One playing. */
interface Flipbook extends Required<Omit<SpritePlayOptions, 'onEnd'>> {
  seconds: number;
  skip(seconds: number): void;
}

/** The sprites of a scene that are playing, each with what moves it on. */
class SpriteAnimationSystem implements System {
  readonly phase = 'animation';
  readonly playing = new Map<Sprite, Flipbook>();

  onTick(dt: number): void {
    this.playing.forEach((flipbook, sprite) =>
      sprite[LIFETIME].alive ? flipbook.skip(dt) : this.playing.delete(sprite),
    );
  }
}

/**
 * A frame of a `SpriteSheet` at a place. It is a mesh, with a mesh's tint, opacity and batching. A negative x scale
 * flips it.
 *
 * @example readonly sprite = new Sprite(this, 'coin', { position: [0, 1, 0] }).play({ fps: 10 });
 */
export class Sprite extends Mesh {
  #frame: SpriteFrame = 0;
  #spin = 0;

  constructor(owner: Owner, sheetName: string, { frame = 0, spin = 0, ...options }: SpriteOptions = {}) {
    const sheet = stageOf(owner, 'Sprite').assets.models.get(sheetName);
    if (!(sheet instanceof SpriteSheet)) throw badArgument("A sprite's model", 'the name of a SpriteSheet', sheetName);
    sheet.frame(frame);
    finite("A sprite's spin", spin);
    super(owner, sheetName, options);
    this.#show(frame);
    this.spin = spin;
  }

  override get model(): SpriteSheet {
    return super.model as SpriteSheet;
  }

  /** Assigning one stops it playing. */
  get frame(): SpriteFrame {
    return this.#frame;
  }

  set frame(frame: SpriteFrame) {
    this.#show(frame);
    this.stop();
  }

  get spin(): number {
    return this.#spin;
  }

  set spin(spin: number) {
    this.setAttributes(spriteRenderer, { spin }).#spin = spin;
  }

  get playing(): boolean {
    return this[LIFETIME].alive && this.#flipbooks?.playing.has(this) === true;
  }

  /** Shows frames in turn, from the first, on the scene's clock. */
  play({ frames: given, fps = 12, loop = true, onEnd }: SpritePlayOptions = {}): this {
    const frames = [...(given ?? Array(this.model.frameCount).keys())];
    if (frames.length === 0) throw badArgument('The frames to play', 'one or more', given);
    for (const frame of frames) this.model.frame(frame);
    positive('fps', fps);
    if (onEnd) callable('onEnd', onEnd);
    this.#show(frames[0]);
    const skip = (dt: number): void => {
      // The margin keeps rounding from holding a frame for a tick too long.
      const turn = Math.floor((flipbook.seconds += dt) * fps + 1e-6);
      const frame = frames[loop ? turn % frames.length : Math.min(turn, frames.length - 1)];
      if (frame !== this.#frame) this.#show(frame);
      if (loop || turn < frames.length) return;
      this.stop();
      if (onEnd) invokeHook(this[LIFETIME], 'onEnd', onEnd);
    };
    const flipbook = { frames, fps, loop, seconds: 0, skip };
    this.scene.use(SpriteAnimationSystem).playing.set(this, flipbook);
    return this;
  }

  /** @internal */
  get [FLIPBOOK](): Flipbook | undefined {
    return this.#flipbooks?.playing.get(this);
  }

  /** Stays on the frame that it has reached. */
  stop(): this {
    this.#flipbooks?.playing.delete(this);
    return this;
  }

  get #flipbooks(): SpriteAnimationSystem | undefined {
    return this.scene[LIFETIME].context.find(SpriteAnimationSystem);
  }

  #show(frame: SpriteFrame): void {
    this.setAttributes(spriteRenderer, this.model.frame(frame)).#frame = frame;
  }
}
