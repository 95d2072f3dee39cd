import { litRenderer } from '../../../render/programs/batch-renderers.js';
import type { MaterialProgramKey, PassProgramKey } from '../../../render/programs/mesh-program.js';

/**
 * A category of meshes for {@link RenderFrame.drawMeshes}.
 *
 * - `'opaque'`: the meshes that are neither transparent nor transmissive. Each is also `'plain'` or `'special'`.
 * - `'plain'`: the opaque meshes that can be lit from a G-buffer alone.
 * - `'special'`: the other opaque meshes, such as unlit meshes and those with a custom renderer.
 * - `'transmissive'`: the meshes with a `transmission` extension, which show what was drawn before them.
 * - `'blended'`: the transparent objects, which are drawn from back to front.
 */
export type MeshKind = 'opaque' | 'plain' | 'special' | 'transmissive' | 'blended';

export const transmits = ({ chunks }: MaterialProgramKey): boolean => chunks.some((chunk) => chunk.transmits);
const isPlain = ({ renderer, chunks }: MaterialProgramKey): boolean =>
  renderer === litRenderer && !chunks.some((chunk) => chunk.forward);

export const MESH_KIND_FILTERS: Record<MeshKind, (materialKey: MaterialProgramKey) => boolean> = {
  opaque: (materialKey) => !transmits(materialKey),
  plain: isPlain,
  special: (materialKey) => !isPlain(materialKey) && !transmits(materialKey),
  transmissive: transmits,
  blended: () => true,
};

/** Pass program keys restricted to one mesh kind. Each is cached, because programs are looked up by key identity. */
export class FilteredShadingCache {
  readonly #cache = new Map<PassProgramKey, Partial<Record<MeshKind, PassProgramKey>>>();

  of(passKey: PassProgramKey, kind: MeshKind): PassProgramKey {
    const byKind = this.#cache.get(passKey) ?? {};
    this.#cache.set(passKey, byKind);
    byKind[kind] ??= {
      ...passKey,
      accepts: (materialKey) => MESH_KIND_FILTERS[kind](materialKey) && (passKey.accepts?.(materialKey) ?? true),
    };
    return byKind[kind];
  }
}
