import type { GpuProgram, ProgramDescriptor } from '../../gpu/device.js';
import type { ModelPart } from '../../resources/model.js';
import type { GpuCache, Disposers } from '../gpu-cache.js';
import { describeProgram, recipeOf } from './mesh-program.js';
import type { MaterialProgramKey, PassProgramKey, VertexVariant } from './mesh-program.js';
import type { RenderWorld } from '../render-world.js';

/** Holds the program for a shading, and with it any that the scene's first lamp would need. */
export function linkBoth(
  cache: GpuCache,
  sources: readonly object[],
  shading: PassProgramKey,
  describe: (shading: PassProgramKey) => ProgramDescriptor,
  holdings: Disposers,
): GpuProgram {
  const link = (each: PassProgramKey): GpuProgram =>
    cache.program([...sources, ...shading.chunks], describe(each), holdings);
  if (shading.lamps === false) link({ ...shading, lamps: true });
  return link(shading);
}

/**
 * A scene's programs: one for each recipe in each shading that it has drawn with. Every recipe is linked when a shading
 * is first used, whether or not it is in view, and stays until the scene ends, so that nothing is linked in play.
 */
export class Programs {
  readonly recipes: MaterialProgramKey[] = [];
  readonly #world: RenderWorld;
  readonly #numbers = new Map<string, number>();
  readonly #linked = new Map<PassProgramKey, (GpuProgram | undefined)[]>();

  constructor(world: RenderWorld) {
    this.#world = world;
  }

  /** Returns the number of a part's recipe. */
  add(part: ModelPart, variant: VertexVariant): number {
    const recipe = recipeOf(part, variant);
    const key = [this.#world.cache.keyOf([recipe.renderer, ...recipe.chunks]), recipe.defines, recipe.casts].join();
    if (!this.#numbers.has(key)) {
      this.#numbers.set(key, this.recipes.push(recipe) - 1);
      for (const chunk of recipe.chunks) chunk.attach?.(this.#world);
    }
    return this.#numbers.get(key) as number;
  }

  /** By the number of the recipe. */
  of(shading: PassProgramKey): readonly (GpuProgram | undefined)[] {
    const { cache, holdings } = this.#world;
    const programs = this.#linked.get(shading) ?? [];
    while (programs.length < this.recipes.length) {
      const recipe = this.recipes[programs.length];
      const wanted = shading.accepts?.(recipe) ?? true;
      programs.push(
        wanted
          ? linkBoth(
              cache,
              [recipe.renderer, ...recipe.chunks],
              shading,
              (each) => describeProgram(recipe, each),
              holdings,
            )
          : undefined,
      );
      this.#linked.set(shading, programs);
    }
    return programs;
  }
}
