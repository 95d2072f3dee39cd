import { callable, finite, positive } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../core/options.js';
import { invokeHook } from '../engine/error-context.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { System } from '../engine/system.js';
import { Mesh, MESH_OPTIONS } from './mesh.js';
import type { MeshOptions } from './mesh.js';
import { spriteRenderer, SpriteSheet } from './sprite-sheet.js';
import type { SpriteFrame } from './sprite-sheet.js';

/** Options of {@link Sprite}. */
export interface SpriteOptions extends MeshOptions {
  /** Default 0. */
  frame?: SpriteFrame;
  /** A counter-clockwise rotation in the sprite's own plane, in radians. Default 0. */
  spin?: number;
}

const SPRITE_OPTIONS = [...MESH_OPTIONS, 'frame', 'spin'] as const;

/** Options of {@link Sprite.play}. */
export interface SpritePlayOptions {
  /** The frames to play. Default: all the frames of the sheet, in order. */
  frames?: readonly SpriteFrame[];
  /** Default 12. */
  fps?: number;
  /** Default true. An animation that does not loop stays on its last frame. */
  loop?: boolean;
  /** Called when an animation that does not loop has shown its last frame for the full duration. */
  onEnd?: () => void;
}

const SPRITE_PLAY_OPTIONS = ['frames', 'fps', 'loop', 'onEnd'] as const;

/** @internal */
export const FLIPBOOK = /* @__PURE__ */ Symbol('flipbook');

/** In frames. It keeps rounding error from holding a frame for one tick too long. */
const FRAME_EPSILON = 1e-6;

/** A sprite animation in progress. */
interface Flipbook extends Required<Omit<SpritePlayOptions, 'onEnd'>> {
  seconds: number;
  advance(seconds: number): void;
}

/** Advances the animations of a scene's sprites. */
class SpriteAnimationSystem implements System {
  readonly phase = 'animation';
  readonly playing = new Map<Sprite, Flipbook>();

  onTick(dt: number): void {
    this.playing.forEach((flipbook, sprite) => {
      if (sprite[LIFETIME].alive) flipbook.advance(dt);
      else this.playing.delete(sprite);
    });
  }
}

/**
 * A scene node that draws one frame of a `SpriteSheet`. It is a mesh, with a mesh's tint, opacity and batching. A
 * negative x scale flips it.
 *
 * @example readonly sprite = new Sprite(this, 'coin', { position: [0, 1, 0] }).play({ fps: 10 });
 */
export class Sprite extends Mesh {
  static override readonly [OPTION_NAMES]: readonly string[] = SPRITE_OPTIONS;

  #frame: SpriteFrame = 0;
  #spin = 0;

  constructor(owner: Owner, sheetName: string, options: SpriteOptions = {}) {
    checkConstructorOptions(new.target, options, SPRITE_OPTIONS, owner);
    const { frame = 0, spin = 0, ...rest } = options;
    const sheet = sceneStateOf(owner, 'Sprite').assets.models.get(sheetName);
    if (!(sheet instanceof SpriteSheet)) throw badArgument("A sprite's model", 'the name of a SpriteSheet', sheetName);
    sheet.frame(frame);
    finite("A sprite's spin", spin);
    super(owner, sheetName, rest);
    this.#show(frame);
    this.spin = spin;
  }

  override get model(): SpriteSheet {
    return super.model as SpriteSheet;
  }

  /** The current frame. Assigning a frame stops any animation. */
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
    this.setAttributes(spriteRenderer, { spin });
    this.#spin = spin;
  }

  get playing(): boolean {
    return this[LIFETIME].alive && this.#animationSystem?.playing.has(this) === true;
  }

  /** Plays an animation from its first frame, on the scene's clock. */
  play(options: SpritePlayOptions = {}): this {
    checkOptions('Sprite.play', options, SPRITE_PLAY_OPTIONS, this);
    const { frames: given, fps = 12, loop = true, onEnd } = options;
    const frames = [...(given ?? Array(this.model.frameCount).keys())];
    if (frames.length === 0) throw badArgument('The frames to play', 'one or more', given);
    for (const frame of frames) this.model.frame(frame);
    positive('fps', fps);
    if (onEnd) callable('onEnd', onEnd);
    this.#show(frames[0]);
    const advance = (dt: number): void => {
      flipbook.seconds += dt;
      const frameIndex = Math.floor(flipbook.seconds * fps + FRAME_EPSILON);
      const frame = frames[loop ? frameIndex % frames.length : Math.min(frameIndex, frames.length - 1)];
      if (frame !== this.#frame) this.#show(frame);
      if (loop || frameIndex < frames.length) return;
      this.stop();
      if (onEnd) invokeHook(this[LIFETIME], 'onEnd', onEnd);
    };
    const flipbook: Flipbook = { frames, fps, loop, seconds: 0, advance };
    this.scene.use(SpriteAnimationSystem).playing.set(this, flipbook);
    return this;
  }

  /** @internal */
  get [FLIPBOOK](): Flipbook | undefined {
    return this.#animationSystem?.playing.get(this);
  }

  /** Stops the animation on its current frame. */
  stop(): this {
    this.#animationSystem?.playing.delete(this);
    return this;
  }

  get #animationSystem(): SpriteAnimationSystem | undefined {
    return this.scene[LIFETIME].context.find(SpriteAnimationSystem);
  }

  #show(frame: SpriteFrame): void {
    this.setAttributes(spriteRenderer, this.model.frame(frame));
    this.#frame = frame;
  }
}
