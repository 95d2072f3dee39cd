import { inRange, oneOf, positive, vector } from '../../../core/checks.js';
import { RELEASE } from '../../../core/lifetime.js';
import { InstancedNode } from '../../../scene/instanced-node.js';
import { SLOT } from '../../../scene/transform-node.js';
import { VISUAL_OPTIONS } from '../../../scene/visual.js';
import type { VisualOptions } from '../../../scene/visual.js';
import { SOURCE_OPTIONS } from '../../../engine/component.js';
import { sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { toMeasure } from './measure-text.js';
import type { TextMeasure } from './measure-text.js';
import { shaperOf } from './shaper.js';
import { TextBlock } from './text-block.js';
import { TEXT_OPTIONS, toTextStyle } from './text-style.js';
import type { TextOptions } from './text-style.js';
import { TEXT_VARIANT, TextDrawable, WorldTextRenderer } from './world-text-renderer.js';
import { checkText } from '../../../core/check-text.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';

const FACINGS: readonly NonNullable<WorldTextOptions['facing']>[] = ['node', 'camera', 'upright'];

/** The content, style and placement of a {@link WorldText}. Its `size` is in meters. */
export interface WorldTextOptions extends VisualOptions, TextOptions {
  /** The text to show, of at most 10,000 characters. @defaultValue `''` */
  text?: string;
  /** The width to wrap at, in meters. Greater than 0. If omitted, lines end only at line breaks. */
  width?: number;
  /**
   * The point of the text's box that lies at the node's origin, as fractions from 0 to 1, from the top left.
   *
   * @defaultValue `[0.5, 0.5]`
   */
  anchor?: ArrayLike<number>;
  /**
   * How the text turns. `'camera'` is a billboard, `'upright'` turns toward the camera only about +Y, and `'node'`
   * faces the node's +Z.
   *
   * @defaultValue `'camera'`
   */
  facing?: 'node' | 'camera' | 'upright';
}

const WORLD_TEXT_OPTIONS = [...VISUAL_OPTIONS, ...TEXT_OPTIONS, 'text', 'width', 'anchor', 'facing'] as const;

/**
 * Text in the 3D scene, such as a name tag or a sign. It is unlit and is hidden by objects in front of it. A scene's
 * texts share a draw call, unless another transparent object lies between them in depth. Picking and screen readers
 * ignore them.
 *
 * @example
 * ```ts
 * new WorldText(this, { text: 'Keeper', size: 0.3, outline: true, parent: this.mesh, position: [0, 2, 0] });
 * ```
 */
export class WorldText extends InstancedNode {
  static override readonly [OPTION_NAMES]: readonly string[] = WORLD_TEXT_OPTIONS;

  /** @internal */
  readonly [SOURCE_OPTIONS]: WorldTextOptions;
  readonly #renderer: WorldTextRenderer;
  readonly #drawable: TextDrawable;

  /**
   * Adds text to the owner's scene. The style cannot be changed later.
   *
   * @param owner - The scene, or an object in the scene. The text is destroyed with its owner.
   * @param options - The content, style and transform.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range, or `limit` if the text is too long.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: WorldTextOptions = {}) {
    checkConstructorOptions(new.target, options, WORLD_TEXT_OPTIONS, owner);
    const { text = '', width, anchor = [0.5, 0.5], facing = 'camera' } = options;
    const { scene } = sceneStateOf(owner, 'WorldText');
    const block = new TextBlock(shaperOf(owner), checkText(text), toTextStyle(options, { size: 1, align: 'center' }));
    const maxWidth = width === undefined ? Infinity : positive('The width to wrap at', width);
    const anchorFractions = Array.from(vector('An anchor', anchor, 2), (part) =>
      inRange('Each part of an anchor', part, 0, 1),
    );
    const facingIndex = FACINGS.indexOf(oneOf("A text's facing", facing, FACINGS));
    const renderer = scene!.use(WorldTextRenderer);
    super(owner, options, { model: renderer.model, variant: TEXT_VARIANT });
    this.#renderer = renderer;
    this.#drawable = new TextDrawable(renderer, this[SLOT], block, {
      maxWidth,
      anchor: anchorFractions,
      facing: facingIndex,
    });
    this[SOURCE_OPTIONS] = { ...options };
    renderer.add(this.#drawable);
  }

  /** The text that is shown, of at most 10,000 characters. Setting it lays the text out again. */
  get text(): string {
    return this.#drawable.block.text;
  }

  set text(text: string) {
    if (checkText(text) === this.text) return;
    this.#drawable.block = new TextBlock(shaperOf(this), checkText(text), this.#drawable.block.style);
    this.#renderer.invalidate(this.#drawable);
  }

  /**
   * Measures the text as it is wrapped.
   *
   * @returns The lines, and their width and height in meters before the node's scale.
   */
  measure(): TextMeasure {
    return toMeasure(this.#drawable.block, this.#drawable.placement.maxWidth);
  }

  override [RELEASE](): void {
    this.#renderer.remove(this.#drawable);
    super[RELEASE]();
  }
}
