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

/** The options of a mesh, and the initial frame and spin of a {@link Sprite}. */
export interface SpriteOptions extends MeshOptions {
  /** The number or the name of the frame to show. @defaultValue 0 */
  frame?: SpriteFrame;
  /** The counterclockwise rotation in the sprite's own plane, in radians. @defaultValue 0 */
  spin?: number;
}

const SPRITE_OPTIONS = [...MESH_OPTIONS, 'frame', 'spin'] as const;

/** The frames, speed and looping of a sprite's flipbook animation. */
export interface SpritePlayOptions {
  /** The numbers or names of the frames to play. If omitted, all frames of the sheet play in order. */
  frames?: readonly SpriteFrame[];
  /** The speed in frames per second. Greater than 0. @defaultValue 12 */
  fps?: number;
  /** Whether the animation repeats. If not, it stays on its last frame. @defaultValue `true` */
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
 * A mesh that shows one frame of a {@link SpriteSheet}, by default as a billboard that faces the camera. Sprites are
 * unlit. A negative x scale flips a sprite horizontally.
 *
 * @example
 * ```ts
 * const coin = new Sprite(this, 'coin', { position: [0, 1, 0] }).play({ fps: 10 });
 * ```
 */
export class Sprite extends Mesh {
  static override readonly [OPTION_NAMES]: readonly string[] = SPRITE_OPTIONS;

  #frame: SpriteFrame = 0;
  #spin = 0;

  /**
   * Creates a sprite in the owner's scene.
   *
   * @param owner - The scene, or an object in a scene, that owns the node. The node is destroyed with its owner.
   * @param sheetName - The name of a sprite sheet in `scene.models`.
   * @param options - The initial transform, appearance and frame.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such model or region, `bad-argument` if the model is
   *   not a `SpriteSheet` or an option is invalid, or `no-scene` if the owner is not in a scene.
   */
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

  /** The sprite sheet that the sprite shows a frame of. */
  override get model(): SpriteSheet {
    return super.model as SpriteSheet;
  }

  /** The number or the name of the current frame. Assigning a frame stops any animation. */
  get frame(): SpriteFrame {
    return this.#frame;
  }

  set frame(frame: SpriteFrame) {
    this.#show(frame);
    this.stop();
  }

  /** The counterclockwise rotation in the sprite's own plane, in radians. It also works on a billboard. */
  get spin(): number {
    return this.#spin;
  }

  set spin(spin: number) {
    this.setAttributes(spriteRenderer, { spin });
    this.#spin = spin;
  }

  /** Whether an animation is in progress. */
  get playing(): boolean {
    return this[LIFETIME].alive && this.#animationSystem?.playing.has(this) === true;
  }

  /**
   * Starts a flipbook animation from its first frame, and replaces any current animation. It runs on the scene's clock.
   *
   * @param options - The frames, speed and looping.
   * @returns This sprite, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if `frames` is empty or an option is out of range, or `unknown-name`
   *   if no region has one of the names.
   */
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

  /**
   * Stops the animation on its current frame. `onEnd` is not called.
   *
   * @returns This sprite, for chaining.
   */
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
