import fragment from '../../../../glsl/features/graphics/text/world-text.frag.glsl';
import vertex from '../../../../glsl/features/graphics/text/world-text.vert.glsl';
import nodeLoader from '../../../../glsl/features/graphics/text/text-node.vert.glsl';
import { LIFETIME } from '../../../core/lifetime.js';
import { length } from '../../../core/math/vectors.js';
import { sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { GpuTexture } from '../../../gpu/device.js';
import type { DrawGroup } from '../../../render/batching/batches.js';
import type { DrawSource } from '../../../render/batching/draw-calls.js';
import { withOwnMaps } from '../../../render/batching/with-own-maps.js';
import { matchesLayerMask, RECORD } from '../../../render/buffers/instance-state-table.js';
import { defineRenderer } from '../../../render/programs/define-renderer.js';
import type { VertexVariant } from '../../../render/programs/mesh-program.js';
import type { Drawable, RenderWorld } from '../../../render/render-world.js';
import { maxScaleOf } from '../../../render/transforms/world-matrices.js';
import type { View } from '../../../render/view.js';
import { Material } from '../../../resources/material.js';
import { Model } from '../../../resources/model.js';
import { quad } from '../../../resources/shapes.js';
import { Texture } from '../../../resources/texture.js';
import { ATLAS_WIDTH, GlyphAtlas } from './glyph-atlas.js';
import { emitGlyphQuads } from './glyph-quads.js';
import { BLOCK_SIZE, GLYPH_STRIDE, GlyphTable } from './glyph-table.js';
import type { BlockRange } from './glyph-table.js';
import { shaperOf } from './shaper.js';
import type { TextBlock } from './text-block.js';

const LAYOUT = { box: 'vec4', region: 'vec4', ink: 'vec3', placement: 'float' } as const;
/** A record's placement is its node's slot times this number, plus its facing mode. A float holds that exactly. */
const FACING_MODES = 4;
/** World text can be seen from any distance, so its glyphs are rasterized as for text this many pixels high. */
const PIXELS_PER_EM = 64;
/** The index of the blended draw state. Text is double-sided, so a mirrored node needs no other state. */
const BLENDED = 2;

export const TEXT_VARIANT: VertexVariant = {
  vertex: nodeLoader,
  defines: ['INSTANCE_BUFFER_', 'FACING_MODES_ ' + FACING_MODES],
  textures: ['uNodeRecords'],
  uniforms: ['uInstanceBuffer', 'uTint'],
};

/** How a text lies relative to its node. */
export interface TextPlacement {
  readonly maxWidth: number;
  readonly anchor: readonly number[];
  /** The mode of glsl/scene/facing.glsl. */
  readonly facing: number;
}

/** One text. It is culled and sorted on its own, and shares a draw call with the texts that are next to it in depth. */
export class TextDrawable implements Drawable {
  readonly slot: number;
  readonly placement: TextPlacement;
  readonly range: BlockRange = { first: 0, count: 0 };
  block: TextBlock;
  readonly #renderer: WorldTextRenderer;
  /** However the text is turned, it stays within this distance of its node, before the node's scale. */
  #radius = 0;
  #triangles = 0;

  constructor(renderer: WorldTextRenderer, slot: number, block: TextBlock, placement: TextPlacement) {
    this.#renderer = renderer;
    this.slot = slot;
    this.block = block;
    this.placement = placement;
  }

  /** Lays out the glyphs, and writes their records. */
  write(atlas: GlyphAtlas, glyphs: GlyphTable): void {
    const { maxWidth, anchor, facing } = this.placement;
    const { width, height } = this.block.wrap(maxWidth);
    const records: number[] = [];
    const options = { boxWidth: width, wrapAt: maxWidth, pixels: PIXELS_PER_EM, revealed: Infinity };
    this.#radius = 0;
    emitGlyphQuads(this.block, atlas, options, ({ color, box, region, sdfParams }) => {
      if (color[3] <= 0) return;
      const x = box[0] - width * anchor[0];
      const y = box[1] - height * anchor[1];
      records.push(...color, x, y, box[2], box[3], ...region, ...sdfParams, this.slot * FACING_MODES + facing);
      this.#radius = Math.max(this.#radius, length(Math.max(-x, x + box[2]), Math.max(-y, y + box[3]), 0));
    });
    this.#triangles = (2 * records.length) / GLYPH_STRIDE;
    glyphs.write(this.range, records);
  }

  collect(view: View): void {
    const { slot, range } = this;
    const { world, source } = this.#renderer;
    const { instanceState, matrices } = world;
    if (!matchesLayerMask(view.camera.mask, instanceState.visibility[slot])) return;
    const record = instanceState.get(slot, RECORD);
    if (record > 0 && instanceState.records.data[record * 4 + 3] <= 0) return;

    const x = matrices.translations[slot * 3];
    const y = matrices.translations[slot * 3 + 1];
    const z = matrices.translations[slot * 3 + 2];
    const radius = this.#radius * maxScaleOf(matrices.matrices, slot);
    const { planes } = view.frustum;
    for (let at = 0; at < planes.length; at += 4)
      if (planes[at] * x + planes[at + 1] * y + planes[at + 2] * z + planes[at + 3] < -radius) return;

    const { drawList, eye } = view;
    const back = view.axes[2];
    drawList.depthSorted.depth[0] = back[0] * (x - eye[0]) + back[1] * (y - eye[1]) + back[2] * (z - eye[2]);
    for (let i = 0; i < range.count; i++) drawList.addEntry(source, range.first + i);
    drawList.triangles += this.#triangles;
  }
}

/** Draws a scene's texts from one atlas, one table of glyph quads and one draw source. */
export class WorldTextRenderer {
  readonly world: RenderWorld;
  readonly model: Model;
  readonly source: DrawSource;
  readonly #all = new Set<TextDrawable>();
  readonly #changed = new Set<TextDrawable>();
  readonly #glyphs: GlyphTable;

  constructor(scene: Owner) {
    const { world } = sceneStateOf(scene, 'WorldText');
    const shaper = shaperOf(scene);
    const atlas = new GlyphAtlas(shaper, ATLAS_WIDTH, ATLAS_WIDTH);
    const image = { width: ATLAS_WIDTH, height: atlas.height, pixels: atlas.pixels };
    const colorMap = new Texture(image, { mipmaps: false, wrapU: 'clamp', wrapV: 'clamp' });
    const material = new Material({ colorMap, doubleSided: true, alphaMode: 'blend' });
    const renderer = defineRenderer({ name: 'text', layout: LAYOUT, vertex, fragment });
    const texture = world.cache.texture(colorMap, true, world.disposers);
    this.world = world;
    this.model = new Model([{ parts: [{ geometry: quad(), material, renderer }] }]);
    this.#glyphs = new GlyphTable(world.cache.device);
    this.source = this.#createSource();
    world.disposers.push(() => this.#glyphs.table.release());

    const write = (all: boolean): void =>
      (all ? this.#all : this.#changed).forEach((text) => text.write(atlas, this.#glyphs));
    world.beforeUpdate.add(() => {
      shaper.refresh();
      if (!atlas.fill(write))
        scene[LIFETIME].context.runtime.warn('The scene has too many different glyphs to draw them all.');
      this.#changed.clear();
      atlas.upload(world.cache.device, texture);
    });
  }

  add(text: TextDrawable): void {
    this.#all.add(text);
    this.#changed.add(text);
    this.world.drawables.add(text);
  }

  /** Has a text's records written again before the next frame. */
  invalidate(text: TextDrawable): void {
    if (this.#all.has(text)) this.#changed.add(text);
  }

  remove(text: TextDrawable): void {
    this.#all.delete(text);
    this.#changed.delete(text);
    this.world.drawables.delete(text);
    this.#glyphs.free(text.range);
  }

  #createSource(): DrawSource {
    const { batches, instanceState } = this.world;
    const models = this.world.modelsFor(TEXT_VARIANT);
    const gpuModel = models.getOrUpload(this.model);
    models.addUser(gpuModel); // The source refers to the model's draw group until the scene ends.
    const [part] = gpuModel.parts.values();
    const group = withOwnMaps(batches.partGroups[part] as DrawGroup);
    // The glyphs take the place of the nodes' records, which hold the tints. That table's texture changes as it grows.
    Object.defineProperty(group.batch.maps, 'uNodeRecords', { get: (): GpuTexture => instanceState.records.sync() });
    return {
      group,
      state: BLENDED,
      table: this.#glyphs.table,
      // `uInstanceBuffer` and `uTint` of glsl/render/instance.glsl. The slot and the tint come from each glyph's node.
      uniforms: [
        Float32Array.of(0, batches.partMaterials[part], BLOCK_SIZE, GLYPH_STRIDE / 4),
        Float32Array.of(1, 1, 1, 1),
      ],
      instanceCountOf: (entries) => entries * BLOCK_SIZE,
    };
  }
}
