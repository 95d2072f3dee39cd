import { mat4 } from 'gl-matrix';
import fragment from '../../../../glsl/features/graphics/terrain/terrain.frag.glsl';
import vertex from '../../../../glsl/features/graphics/terrain/terrain.vert.glsl';
import { ProsceniumError } from '../../../core/errors.js';
import { once } from '../../../core/once.js';
import { worldOf } from '../../../scene/scene-node.js';
import type { Owner } from '../../../engine/owner.js';
import type { GpuTexture } from '../../../gpu/device.js';
import { Frustum } from '../../../core/math/frustum.js';
import { identity } from '../../../core/math/pose.js';
import { Geometry } from '../../../resources/geometry.js';
import { Material } from '../../../resources/material.js';
import { Model } from '../../../resources/model.js';
import { Texture } from '../../../resources/texture.js';
import { DataTable } from '../../../render/buffers/data-table.js';
import { disposeAll } from '../../../render/gpu-cache.js';
import type { Disposers } from '../../../render/gpu-cache.js';
import { matchesLayerMask } from '../../../render/buffers/instance-state-table.js';
import type { VertexVariant } from '../../../render/programs/mesh-program.js';
import type { Drawable, RenderWorld } from '../../../render/render-world.js';
import { ProceduralDrawSource } from '../../../render/batching/procedural-draw-source.js';
import type { View } from '../../../render/view.js';
import { MATRIX_SIZE } from '../../../render/transforms/compose.js';
import { unpack } from './cdlod-selector.js';
import type { CdlodSelector, TerrainChunk } from './cdlod-selector.js';
import type { Heightmap } from './heightmap.js';
import { PAINT_UNIFORMS } from './layers.js';
import type { SplatUniforms } from './layers.js';

/** A flat square of cells, cut as a heightmap's are. */
function gridOf(steps: number): Geometry {
  const side = steps + 1;
  const positions = new Float32Array(3 * side * side).map(
    (_, i) => [Math.floor(i / 3) % side, 0, Math.floor(i / 3 / side)][i % 3],
  );
  const indices = new Uint32Array(6 * steps * steps).map((_, i) => {
    const cell = Math.floor(i / 6);
    return cell + Math.floor(cell / steps) + [0, side, 1, 1, side, side + 1][i % 6];
  });
  return new Geometry({ positions, indices });
}

/** What a scene's terrains share. */
export class TerrainRenderSystem {
  readonly world: RenderWorld;
  /** By the steps across a chunk, negative if it casts no shadow. */
  readonly modelOf = once((steps: number) => {
    const material = new Material({ castShadows: steps > 0 });
    return new Model([{ parts: [1, 2].map((part) => ({ geometry: gridOf(Math.abs(steps) / part), material })) }]);
  });
  readonly #variants = new Map<string, VertexVariant>();

  constructor(scene: Owner) {
    this.world = worldOf(scene);
  }

  variantOf({ defines, maps }: SplatUniforms): VertexVariant {
    const key = defines.join();
    const textures = ['uHeights', 'uNormals', ...maps.map(([name]) => name)];
    const uniforms = ['uBulk', 'uTint', 'uGround', 'uFocus', 'uSlide', ...PAINT_UNIFORMS];
    if (!this.#variants.has(key))
      this.#variants.set(key, { name: 'terrain', vertex, fragment, defines: ['BULK', ...defines], textures, uniforms });
    return this.#variants.get(key) as VertexVariant;
  }
}

/** Draws a terrain. Its heights go to the GPU once and every chunk is the same flat grid, so no chunk is ever built. */
export class TerrainRenderer implements Drawable {
  slot = 0;
  readonly #world: RenderWorld;
  readonly #heightmap: Heightmap;
  readonly #chunks: CdlodSelector;
  readonly #steps: number;
  readonly #holdings: Disposers = [];
  readonly #lots: ProceduralDrawSource[];
  readonly #focus = new Float32Array(4);
  readonly #frustum = new Frustum();
  readonly #inverse = identity();
  /** What the main camera last saw. */
  readonly #seen: number[][] = [[], []];

  constructor(
    grounds: TerrainRenderSystem,
    heightmap: Heightmap,
    chunks: CdlodSelector,
    paints: SplatUniforms,
    steps: number,
    casts: boolean,
  ) {
    const world = (this.#world = grounds.world);
    const { columns, rows, width, depth } = (this.#heightmap = heightmap);
    const { device } = world.cache;
    if (Math.max(columns, rows) > device.maxTextureSize) {
      const problem = `A heightmap is ${columns}×${rows}, and this GPU's limit is ${device.maxTextureSize} a side.`;
      throw new ProsceniumError('limit', `${problem} Split it among several terrains.`);
    }
    this.#chunks = chunks;
    this.#steps = steps;
    const models = world.modelsFor(grounds.variantOf(paints));
    const resident = models.admit(grounds.modelOf(casts ? steps : -steps));
    const white = new DataTable(device, Float32Array);
    white.data.fill(1, 0, 4);
    models.addUser(resident);
    this.#holdings.push(() => (white.release(), models.removeUser(resident)));
    const uniforms = [
      Float32Array.of(columns - 1, rows - 1, width, depth),
      this.#focus,
      Float32Array.of(chunks.slideFrom, chunks.top, 0, 0),
      ...paints.uniforms,
    ];
    this.#lots = Array.from(
      resident.parts.values(),
      (part) => new ProceduralDrawSource(world, 0, part, white, uniforms),
    );
    this.#focus[3] = chunks.range;
    try {
      const maps = this.#upload(paints);
      for (const lot of this.#lots) Object.assign(lot.maps, maps);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  get seen(): TerrainChunk[] {
    return this.#seen.flatMap((entries, i) => entries.map((entry) => unpack(entry, this.#steps >> i)));
  }

  collect(view: View): void {
    const { lens, list, eye } = view;
    const { looks, matrices, main } = this.#world;
    const { slot } = this;
    const chunks = this.#chunks;
    if (view === main) for (const entries of this.#seen) entries.length = 0;
    if (!this.#enter(view.frustum)) return;
    // A light's view has no slot. It keeps the levels of the camera that it is for, or the ground would shade itself.
    if (lens.slot) this.#focusOn(eye);
    if (!matchesLayerMask(lens.mask, looks.sight[slot])) return;

    chunks.choose(this.#frustum);
    list.late.depth[0] = -Infinity;
    for (let i = 0; i < 2; i++) {
      const lot = this.#lots[i];
      lot.uniforms[0][0] = slot;
      lot.state = (lot.paint() < 1 ? 2 : 0) + matrices.mirrored[slot];
      for (let k = 0; k < chunks.counts[i]; k++) list.addEntry(lot, chunks.entries[i][k]);
      list.triangles += chunks.counts[i] * lot.run.geometry.triangles;
      for (let k = 0; view === main && k < chunks.counts[i]; k++) this.#seen[i].push(chunks.entries[i][k]);
    }
  }

  release(): void {
    disposeAll(this.#holdings);
  }

  /** Takes some planes into its own space, and finds the matrix that does so for a point. False if it is scaled to nothing. */
  #enter({ planes }: Frustum): boolean {
    const { matrices, translations } = this.#world.matrices;
    const m = this.#inverse;
    const own = this.#frustum.planes;
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++)
        m[4 * column + row] = matrices[this.slot * MATRIX_SIZE + 4 * row + column];
      m[12 + row] = translations[3 * this.slot + row];
    }
    m[3] = m[7] = m[11] = 0;
    m[15] = 1;
    for (let plane = 0; plane < 24; plane += 4) {
      for (let i = 0; i < 4; i++) {
        own[plane + i] = 0;
        for (let k = 0; k < 4; k++) own[plane + i] += planes[plane + k] * m[4 * i + k];
      }
    }
    return mat4.invert(m, m) !== null;
  }

  #focusOn(eye: readonly number[]): void {
    const m = this.#inverse;
    const [x, y, z] = [0, 1, 2].map((i) => m[i] * eye[0] + m[i + 4] * eye[1] + m[i + 8] * eye[2] + m[i + 12]);
    this.#focus.set([x, z, Math.max(0, y - this.#heightmap.heightAt(x, z))]);
    for (let i = 0; i < 3; i++) this.#chunks.eye[i] = this.#focus[i];
  }

  #upload({ maps }: SplatUniforms): Record<string, GpuTexture> {
    const { cache } = this.#world;
    const { columns, rows, heights, relief } = this.#heightmap;
    const table = new DataTable(cache.device, Uint32Array, columns);
    table.data = new Uint32Array(heights.buffer as ArrayBuffer);
    table.dirtyRows = new Uint8Array(rows);
    this.#holdings.push(() => table.release());
    const hold = (texture: Texture, isColor: boolean): GpuTexture => cache.texture(texture, isColor, this.#holdings);
    const clamped = ({ image, filter, mipmaps }: Texture): Texture =>
      new Texture(image, { filter, mipmaps, wrapU: 'clamp', wrapV: 'clamp' });
    return {
      uHeights: table.sync(),
      uNormals: hold(clamped(new Texture({ width: columns, height: rows, pixels: relief.normals })), false),
      ...Object.fromEntries(
        maps.map(([name, texture, isColor]) => [name, hold(name === 'uSplat' ? clamped(texture) : texture, isColor)]),
      ),
    };
  }
}
