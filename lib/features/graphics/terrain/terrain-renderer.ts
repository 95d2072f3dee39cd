import * as mat4 from 'gl-matrix/mat4';
import fragment from '../../../../glsl/features/graphics/terrain/terrain.frag.glsl';
import vertex from '../../../../glsl/features/graphics/terrain/terrain.vert.glsl';
import { ProsceniumError } from '../../../core/errors.js';
import { memoize } from '../../../core/memoize.js';
import { worldOf } from '../../../scene/scene-node.js';
import type { Owner } from '../../../engine/owner.js';
import type { GpuTexture } from '../../../gpu/device.js';
import { Frustum } from '../../../core/math/frustum.js';
import { newMatrix } from '../../../core/math/pose.js';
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
import { SPLAT_UNIFORMS } from './layers.js';
import type { SplatUniforms } from './layers.js';

/** Returns a flat square grid, triangulated like a heightmap. */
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

/** The rendering resources that a scene's terrains share. */
export class TerrainRenderSystem {
  readonly world: RenderWorld;
  /** Returns the grid model for a chunk that is `steps` cells wide. A negative count selects one with no shadow. */
  readonly modelOf = memoize((steps: number) => {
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
    const uniforms = ['uInstanceBuffer', 'uTint', 'uTerrainSize', 'uFocus', 'uMorphRange', ...SPLAT_UNIFORMS];
    if (!this.#variants.has(key))
      this.#variants.set(key, {
        name: 'terrain',
        vertex,
        fragment,
        defines: ['INSTANCE_BUFFER_', ...defines],
        textures,
        uniforms,
      });
    return this.#variants.get(key) as VertexVariant;
  }
}

/** Draws a terrain. The heights are uploaded once and all chunks share one flat grid, so no chunk mesh is built. */
export class TerrainRenderer implements Drawable {
  slot = 0;
  readonly #world: RenderWorld;
  readonly #heightmap: Heightmap;
  readonly #selector: CdlodSelector;
  readonly #steps: number;
  readonly #disposers: Disposers = [];
  readonly #drawSources: ProceduralDrawSource[];
  readonly #focus = new Float32Array(4);
  readonly #frustum = new Frustum();
  readonly #inverse = newMatrix();
  /** The chunks that the main camera last drew. */
  readonly #visibleEntries: number[][] = [[], []];

  constructor(
    system: TerrainRenderSystem,
    heightmap: Heightmap,
    selector: CdlodSelector,
    splat: SplatUniforms,
    steps: number,
    castShadows: boolean,
  ) {
    const { world } = system;
    const { columns, rows, width, depth } = heightmap;
    this.#world = world;
    this.#heightmap = heightmap;
    const { device } = world.cache;
    if (Math.max(columns, rows) > device.maxTextureSize) {
      const problem = `A heightmap is ${columns}×${rows}, and this GPU's limit is ${device.maxTextureSize} a side.`;
      throw new ProsceniumError('limit', `${problem} Split it among several terrains.`);
    }
    this.#selector = selector;
    this.#steps = steps;
    const models = world.modelsFor(system.variantOf(splat));
    const gpuModel = models.getOrUpload(system.modelOf(castShadows ? steps : -steps));
    const white = new DataTable(device, Float32Array);
    white.data.fill(1, 0, 4);
    models.addUser(gpuModel);
    this.#disposers.push(() => {
      white.release();
      models.removeUser(gpuModel);
    });
    const uniforms = [
      Float32Array.of(columns - 1, rows - 1, width, depth),
      this.#focus,
      Float32Array.of(selector.morphStart, selector.maxLevel, 0, 0),
      ...splat.uniforms,
    ];
    this.#drawSources = Array.from(
      gpuModel.parts.values(),
      (part) => new ProceduralDrawSource(world, 0, part, white, uniforms),
    );
    this.#focus[3] = selector.range;
    try {
      const maps = this.#upload(splat);
      for (const drawSource of this.#drawSources) Object.assign(drawSource.maps, maps);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  get visibleChunks(): TerrainChunk[] {
    return this.#visibleEntries.flatMap((entries, i) => entries.map((entry) => unpack(entry, this.#steps >> i)));
  }

  collect(view: View): void {
    const { camera, drawList, eye } = view;
    const { instanceState, matrices, mainView } = this.#world;
    const { slot } = this;
    const selector = this.#selector;
    if (view === mainView) for (const entries of this.#visibleEntries) entries.length = 0;
    if (!this.#toLocalSpace(view.frustum)) return;
    // A shadow view has no slot. It reuses its camera's levels of detail, or the ground would shadow itself.
    if (camera.slot) this.#updateFocus(eye);
    if (!matchesLayerMask(camera.mask, instanceState.visibility[slot])) return;

    selector.select(this.#frustum);
    drawList.depthSorted.depth[0] = -Infinity;
    for (let i = 0; i < 2; i++) {
      const drawSource = this.#drawSources[i];
      drawSource.uniforms[0][0] = slot;
      drawSource.state = (drawSource.updateTint() < 1 ? 2 : 0) + matrices.mirrored[slot];
      for (let k = 0; k < selector.counts[i]; k++) drawList.addEntry(drawSource, selector.entries[i][k]);
      drawList.triangles += selector.counts[i] * drawSource.group.geometry.triangles;
      for (let k = 0; view === mainView && k < selector.counts[i]; k++)
        this.#visibleEntries[i].push(selector.entries[i][k]);
    }
  }

  release(): void {
    disposeAll(this.#disposers);
  }

  /** Transforms a frustum to local space and updates the inverse world matrix. Returns false if the scale is zero. */
  #toLocalSpace({ planes }: Frustum): boolean {
    const { matrices, translations } = this.#world.matrices;
    const m = this.#inverse;
    const localPlanes = this.#frustum.planes;
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++)
        m[4 * column + row] = matrices[this.slot * MATRIX_SIZE + 4 * row + column];
      m[12 + row] = translations[3 * this.slot + row];
    }
    m[3] = 0;
    m[7] = 0;
    m[11] = 0;
    m[15] = 1;
    for (let plane = 0; plane < 24; plane += 4) {
      for (let i = 0; i < 4; i++) {
        localPlanes[plane + i] = 0;
        for (let k = 0; k < 4; k++) localPlanes[plane + i] += planes[plane + k] * m[4 * i + k];
      }
    }
    return mat4.invert(m, m) !== null;
  }

  #updateFocus(eye: readonly number[]): void {
    const m = this.#inverse;
    const x = m[0] * eye[0] + m[4] * eye[1] + m[8] * eye[2] + m[12];
    const y = m[1] * eye[0] + m[5] * eye[1] + m[9] * eye[2] + m[13];
    const z = m[2] * eye[0] + m[6] * eye[1] + m[10] * eye[2] + m[14];
    this.#focus.set([x, z, Math.max(0, y - this.#heightmap.heightAt(x, z))]);
    for (let i = 0; i < 3; i++) this.#selector.eye[i] = this.#focus[i];
  }

  #upload({ maps }: SplatUniforms): Record<string, GpuTexture> {
    const { cache } = this.#world;
    const { columns, rows, heights, heightField } = this.#heightmap;
    const table = new DataTable(cache.device, Uint32Array, columns);
    table.data = new Uint32Array(heights.buffer as ArrayBuffer);
    table.dirtyRows = new Uint8Array(rows);
    this.#disposers.push(() => table.release());
    const upload = (texture: Texture, isColor: boolean): GpuTexture => cache.texture(texture, isColor, this.#disposers);
    const clamped = ({ image, filter, mipmaps }: Texture): Texture =>
      new Texture(image, { filter, mipmaps, wrapU: 'clamp', wrapV: 'clamp' });
    return {
      uHeights: table.sync(),
      uNormals: upload(clamped(new Texture({ width: columns, height: rows, pixels: heightField.normals })), false),
      ...Object.fromEntries(
        maps.map(([name, texture, isColor]) => [name, upload(name === 'uSplat' ? clamped(texture) : texture, isColor)]),
      ),
    };
  }
}
