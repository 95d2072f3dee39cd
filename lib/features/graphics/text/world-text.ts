import fragment from '../../../../glsl/features/graphics/text/world-text.frag.glsl';
import vertex from '../../../../glsl/features/graphics/text/world-text.vert.glsl';
import { inRange, oneOf, positive, vector } from '../../../core/checks.js';
import { LIFETIME, RELEASE } from '../../../core/lifetime.js';
import { InstancedNode, RECORDS } from '../../../scene/instanced-node.js';
import { VISUAL_OPTIONS } from '../../../scene/visual.js';
import type { VisualOptions } from '../../../scene/visual.js';
import { SOURCE_OPTIONS } from '../../../engine/component.js';
import { sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { length } from '../../../core/math/vectors.js';
import { Material } from '../../../resources/material.js';
import { Model } from '../../../resources/model.js';
import { quad } from '../../../resources/shapes.js';
import { Texture } from '../../../resources/texture.js';
import {
  INSTANCE_BUFFER_VARIANT,
  EXTENT_FLAGS,
  MARGIN_METERS,
  MARGIN_PIXELS,
  UNMIRRORED,
  TRANSLUCENT,
} from '../../../render/batching/instance-buffer.js';
import type { Measure } from '../../../render/batching/instance-buffer.js';
import { defineRenderer } from '../../../render/programs/define-renderer.js';
import { ATLAS_WIDTH, GlyphAtlas } from './glyph-atlas.js';
import { emitGlyphQuads } from './glyph-quads.js';
import { toMeasure } from './measure-text.js';
import type { TextMeasure } from './measure-text.js';
import { shaperOf } from './shaper.js';
import { TextBlock } from './text-block.js';
import { TEXT_OPTIONS, toTextStyle } from './text-style.js';
import type { TextOptions } from './text-style.js';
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

// The layout of a record:  0 color;  4 box;  8 region;  12 distance field parameters;  15 facing.
const STRIDE = 16;
const LAYOUT = { box: 'vec4', region: 'vec4', ink: 'vec3', facing: 'float' } as const;
/** World text can be seen from any distance, so its glyphs are rasterized as for text this many pixels high. */
const PIXELS_PER_EM = 64;
const WRITE = /* @__PURE__ */ Symbol('write');

/** However a glyph is rotated, it stays within the distance from the node to its farthest corner. */
const measure: Measure = (data, at, extent) => {
  const x = Math.max(Math.abs(data[at + 4]), Math.abs(data[at + 4] + data[at + 6]));
  const y = Math.max(Math.abs(data[at + 5]), Math.abs(data[at + 5] + data[at + 7]));
  extent.fill(0);
  extent[MARGIN_METERS] = length(x, y, 0);
  extent[MARGIN_PIXELS] = 0;
  extent[EXTENT_FLAGS] = UNMIRRORED | TRANSLUCENT;
};

/** A scene's texts, which share an atlas and a model. */
class WorldTextSystem {
  readonly all = new Set<WorldText>();
  readonly changed = new Set<WorldText>();
  readonly atlas: GlyphAtlas;
  readonly model: Model;

  constructor(scene: Owner) {
    const { world } = sceneStateOf(scene, 'WorldText');
    const shaper = shaperOf(scene);
    const atlas = new GlyphAtlas(shaper, ATLAS_WIDTH, ATLAS_WIDTH);
    this.atlas = atlas;
    const image = { width: ATLAS_WIDTH, height: atlas.height, pixels: atlas.pixels };
    const colorMap = new Texture(image, { mipmaps: false, wrapU: 'clamp', wrapV: 'clamp' });
    const material = new Material({ colorMap, doubleSided: true, alphaMode: 'blend' });
    const renderer = defineRenderer({ name: 'text', layout: LAYOUT, vertex, fragment });
    this.model = new Model([{ parts: [{ geometry: quad(), material, renderer }] }]);
    const texture = world.cache.texture(colorMap, true, world.disposers);
    const write = (all: boolean): void => (all ? this.all : this.changed).forEach((text) => text[WRITE](atlas));
    world.beforeUpdate.add(() => {
      shaper.refresh();
      if (!atlas.fill(write))
        scene[LIFETIME].context.runtime.warn('The scene has too many different glyphs to draw them all.');
      this.changed.clear();
      atlas.upload(world.cache.device, texture);
    });
  }
}

/**
 * Text in the 3D scene, such as a name tag or a sign. It is unlit, is hidden by objects in front of it, and takes one
 * draw call. Picking and screen readers ignore it.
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
  readonly #system: WorldTextSystem;
  readonly #maxWidth: number;
  readonly #anchor: number[];
  readonly #facing: number;
  #block: TextBlock;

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
    const system = scene!.use(WorldTextSystem);
    super(
      owner,
      { ...options, sort: false },
      { model: system.model, variant: INSTANCE_BUFFER_VARIANT, stride: STRIDE, measurer: () => measure },
    );
    this.#system = system;
    this.#block = block;
    this.#maxWidth = maxWidth;
    this.#anchor = anchorFractions;
    this.#facing = facingIndex;
    this[SOURCE_OPTIONS] = { ...options };
    system.all.add(this);
    system.changed.add(this);
  }

  /** The text that is shown, of at most 10,000 characters. Setting it lays the text out again. */
  get text(): string {
    return this.#block.text;
  }

  set text(text: string) {
    if (checkText(text) === this.text) return;
    this.#block = new TextBlock(shaperOf(this), checkText(text), this.#block.style);
    if (this.#system.all.has(this)) this.#system.changed.add(this);
  }

  /**
   * Measures the text as it is wrapped.
   *
   * @returns The lines, and their width and height in meters before the node's scale.
   */
  measure(): TextMeasure {
    return toMeasure(this.#block, this.#maxWidth);
  }

  /** @internal */
  [WRITE](atlas: GlyphAtlas): void {
    const instanceBuffer = this[RECORDS];
    const { width, height } = this.#block.wrap(this.#maxWidth);
    const left = width * this.#anchor[0];
    const top = height * this.#anchor[1];
    instanceBuffer.resize(0);
    emitGlyphQuads(
      this.#block,
      atlas,
      { boxWidth: width, wrapAt: this.#maxWidth, pixels: PIXELS_PER_EM, revealed: Infinity },
      (glyph) => {
        const [x, y, ...size] = glyph.box;
        instanceBuffer.resize(instanceBuffer.size + 1);
        const record = [...glyph.color, x - left, y - top, ...size, ...glyph.region, ...glyph.sdfParams, this.#facing];
        instanceBuffer.table.data.set(record, instanceBuffer.beginWrite(instanceBuffer.size - 1));
      },
    );
  }

  override [RELEASE](): void {
    this.#system.all.delete(this);
    this.#system.changed.delete(this);
    super[RELEASE]();
  }
}
