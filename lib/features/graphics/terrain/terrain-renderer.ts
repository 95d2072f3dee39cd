import * as mat4 from 'gl-matrix/mat4';
import fragment from '../../../../glsl/features/graphics/terrain/terrain.frag.glsl';
import vertex from '../../../../glsl/features/graphics/terrain/terrain.vert.glsl';
import { ProsceniumError } from '../../../core/errors.js';
import { memoize } from '../../../core/memoize.js';
import { Frustum } from '../../../core/math/frustum.js';
import { newMatrix } from '../../../core/math/pose.js';
import { Geometry } from '../../../resources/geometry.js';
import { Material } from '../../../resources/material.js';
import { Model } from '../../../resources/model.js';
import { Texture } from '../../../resources/texture.js';
import { DataTable } from '../../../render/buffers/data-table.js';
import { unpack } from './cdlod-selector.js';
import type { CdlodSelector, TerrainChunk } from './cdlod-selector.js';
import type { Heightmap } from './heightmap.js';
import { SPLAT_UNIFORMS } from './layers.js';
import type { SplatUniforms } from './layers.js';
import { engineOf, onRelease } from '../../../engine/extension.js';
import type { Drawable, DrawContext } from '../../../scene/extension/drawable.js';
import { ProceduralMesh } from '../../../scene/extension/procedural-mesh.js';
import type { ProceduralShader } from '../../../scene/extension/procedural-mesh.js';
import type { ColorSpace } from '../../../scene/extension/texture-bindings.js';
import type { Visual } from '../../../scene/visual.js';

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
class TerrainRenderSystem {
  /** Returns the full and the quarter grid for a chunk that is `steps` cells wide. If negative, they cast no shadow. */
  readonly gridsOf = memoize((steps: number) => {
    const material = new Material({ castShadows: steps > 0 });
    return [1, 2].map((divisor) => new Model([{ parts: [{ geometry: gridOf(Math.abs(steps) / divisor), material }] }]));
  });
  readonly #shaders = new Map<string, ProceduralShader>();

  shaderOf({ defines, maps }: SplatUniforms): ProceduralShader {
    const key = defines.join();
    const textures = ['uHeights', 'uNormals', ...maps.map(([name]) => name)];
    const uniforms = ['uTerrainSize', 'uFocus', 'uMorphRange', ...SPLAT_UNIFORMS];
    const shader = this.#shaders.get(key) ?? { name: 'terrain', vertex, fragment, defines, textures, uniforms };
    this.#shaders.set(key, shader);
    return shader;
  }
}

const clamped = ({ image, filter, mipmaps }: Texture): Texture =>
  new Texture(image, { filter, mipmaps, wrapU: 'clamp', wrapV: 'clamp' });

/** Draws a terrain. The heights are uploaded once and all chunks share one flat grid, so no chunk mesh is built. */
export class TerrainRenderer implements Drawable {
  readonly #heightmap: Heightmap;
  readonly #selector: CdlodSelector;
  readonly #steps: number;
  /** One for whole chunks, and one for quarter chunks. */
  readonly #meshes: ProceduralMesh[];
  readonly #focus = new Float32Array(4);
  readonly #frustum = new Frustum();
  readonly #inverse = newMatrix();
  /** The chunks that the main camera last drew. */
  readonly #visibleEntries: number[][] = [[], []];

  constructor(
    node: Visual,
    heightmap: Heightmap,
    selector: CdlodSelector,
    splat: SplatUniforms,
    steps: number,
    castShadows: boolean,
  ) {
    const { columns, rows, width, depth } = heightmap;
    const { maxTextureSize } = engineOf(node).ports.device;
    if (Math.max(columns, rows) > maxTextureSize) {
      const problem = `A heightmap is ${columns}×${rows}, and this GPU's limit is ${maxTextureSize} a side.`;
      throw new ProsceniumError('limit', `${problem} Split it among several terrains.`);
    }
    this.#heightmap = heightmap;
    this.#selector = selector;
    this.#steps = steps;
    this.#focus[3] = selector.range;
    const system = node.scene.use(TerrainRenderSystem);
    const shader = system.shaderOf(splat);
    const uniforms = {
      uTerrainSize: Float32Array.of(columns - 1, rows - 1, width, depth),
      uFocus: this.#focus,
      uMorphRange: Float32Array.of(selector.morphStart, selector.maxLevel, 0, 0),
      ...Object.fromEntries(SPLAT_UNIFORMS.map((name, i) => [name, splat.uniforms[i]])),
    };
    const grids = system.gridsOf(castShadows ? steps : -steps);
    this.#meshes = grids.map((model) => new ProceduralMesh(node, { model, shader, uniforms }));
    this.#bindTextures(node, splat);
  }

  get visibleChunks(): TerrainChunk[] {
    return this.#visibleEntries.flatMap((entries, i) => entries.map((entry) => unpack(entry, this.#steps >> i)));
  }

  collect(context: DrawContext): void {
    const selector = this.#selector;
    const { isMain } = context;
    if (isMain) for (const entries of this.#visibleEntries) entries.length = 0;
    if (!this.#toLocalSpace(context)) return;
    // A shadow view reuses its camera's levels of detail, or the ground would shadow itself.
    if (!context.isShadow) this.#updateFocus(context.eye);
    if (!context.isVisible) return;

    selector.select(this.#frustum);
    for (let i = 0; i < this.#meshes.length; i++) {
      context.drawEntries(this.#meshes[i], selector.entries[i], selector.counts[i]);
      for (let k = 0; isMain && k < selector.counts[i]; k++) this.#visibleEntries[i].push(selector.entries[i][k]);
    }
  }

  /** Transforms the frustum to local space and updates the inverse world matrix. Returns false if the scale is zero. */
  #toLocalSpace({ frustumPlanes, worldMatrix }: DrawContext): boolean {
    const localPlanes = this.#frustum.planes;
    for (let plane = 0; plane < 24; plane += 4) {
      for (let i = 0; i < 4; i++) {
        localPlanes[plane + i] = 0;
        for (let k = 0; k < 4; k++) localPlanes[plane + i] += frustumPlanes[plane + k] * worldMatrix[4 * i + k];
      }
    }
    return mat4.invert(this.#inverse, worldMatrix) !== null;
  }

  #updateFocus(eye: readonly number[]): void {
    const m = this.#inverse;
    const x = m[0] * eye[0] + m[4] * eye[1] + m[8] * eye[2] + m[12];
    const y = m[1] * eye[0] + m[5] * eye[1] + m[9] * eye[2] + m[13];
    const z = m[2] * eye[0] + m[6] * eye[1] + m[10] * eye[2] + m[14];
    this.#focus.set([x, z, Math.max(0, y - this.#heightmap.heightAt(x, z))]);
    for (let i = 0; i < 3; i++) this.#selector.eye[i] = this.#focus[i];
  }

  #bindTextures(node: Visual, { maps }: SplatUniforms): void {
    const { columns, rows, heights, heightField } = this.#heightmap;
    // The heights are uploaded as their bits, so the table is a view of the heightmap's own array.
    const heightTable = new DataTable(engineOf(node).ports.device, Uint32Array, columns);
    heightTable.data = new Uint32Array(heights.buffer as ArrayBuffer);
    heightTable.dirtyRows = new Uint8Array(rows);
    onRelease(node, () => heightTable.release());
    heightTable.sync();
    const bind = (sampler: string, source: Texture | DataTable<Uint32Array>, colorSpace?: ColorSpace): void => {
      for (const mesh of this.#meshes) mesh.setTexture(sampler, source, colorSpace);
    };
    bind('uHeights', heightTable);
    bind('uNormals', clamped(new Texture({ width: columns, height: rows, pixels: heightField.normals })));
    for (const [sampler, texture, isColor] of maps)
      bind(sampler, sampler === 'uSplat' ? clamped(texture) : texture, isColor ? 'srgb' : 'linear');
  }
}
