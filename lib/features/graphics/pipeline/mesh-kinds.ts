import { litRenderer } from '../../../render/programs/batch-renderers.js';
import type { MaterialProgramKey, PassProgramKey } from '../../../render/programs/mesh-program.js';

/**
 * A `'plain'` mesh is lit from nothing more than a G-buffer holds, and `'special'` is any other that is `'opaque'`.
 * `'transmissive'` meshes show what was drawn before them, and `'blended'` ones are drawn from back to front.
 */
export type MeshKind = 'opaque' | 'plain' | 'special' | 'transmissive' | 'blended';

export const transmits = ({ chunks }: MaterialProgramKey): boolean => chunks.some((chunk) => chunk.transmits);
const isPlain = ({ renderer, chunks }: MaterialProgramKey): boolean =>
  renderer === litRenderer && !chunks.some((chunk) => chunk.forward);

export const KINDS: Record<MeshKind, (recipe: MaterialProgramKey) => boolean> = {
  opaque: (recipe) => !transmits(recipe),
  plain: isPlain,
  special: (recipe) => !isPlain(recipe) && !transmits(recipe),
  transmissive: transmits,
  blended: () => true,
};

/** Shadings that are narrowed to one kind. Each is made once, since programs are found by its identity. */
export class FilteredShadingCache {
  readonly #made = new Map<PassProgramKey, Partial<Record<MeshKind, PassProgramKey>>>();

  of(shading: PassProgramKey, kind: MeshKind): PassProgramKey {
    const made = this.#made.get(shading) ?? {};
    this.#made.set(shading, made);
    return (made[kind] ??= {
      ...shading,
      accepts: (recipe) => KINDS[kind](recipe) && (shading.accepts?.(recipe) ?? true),
    });
  }
}
