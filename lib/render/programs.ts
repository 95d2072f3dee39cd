import type { GpuProgram } from '../gpu/device.js';
import type { ModelPart } from '../models/model.js';
import { describeProgram, recipeOf } from './mesh-program.js';
import type { Recipe, Shading, Variant } from './mesh-program.js';
import type { RenderWorld } from './render-world.js';

/**
 * A scene's programs: one for each recipe in each shading that it has drawn with. Every recipe is linked when a shading
 * is first used, whether or not it is in view, and stays until the scene ends, so that nothing is linked in play.
 */
export class Programs {
  readonly recipes: Recipe[] = [];
  readonly #world: RenderWorld;
  readonly #numbers = new Map<string, number>();
  readonly #linked = new Map<Shading, (GpuProgram | undefined)[]>();

  constructor(world: RenderWorld) {
    this.#world = world;
  }

  /** Returns the number of a part's recipe. */
  add(part: ModelPart, variant: Variant): number {
    const recipe = recipeOf(part, variant);
    const key = [this.#world.cache.keyOf([recipe.renderer, ...recipe.chunks]), recipe.defines, recipe.casts].join();
    if (!this.#numbers.has(key)) {
      this.#numbers.set(key, this.recipes.push(recipe) - 1);
      for (const chunk of recipe.chunks) chunk.attach?.(this.#world);
    }
    return this.#numbers.get(key) as number;
  }

  /** By the number of the recipe. */
  of(shading: Shading): readonly (GpuProgram | undefined)[] {
    const { cache, holdings } = this.#world;
    const programs = this.#linked.get(shading) ?? [];
    while (programs.length < this.recipes.length) {
      const recipe = this.recipes[programs.length];
      const sources = [recipe.renderer, ...shading.chunks, ...recipe.chunks];
      const wanted = shading.accepts?.(recipe) ?? true;
      programs.push(wanted ? cache.program(sources, describeProgram(recipe, shading), holdings) : undefined);
      this.#linked.set(shading, programs);
    }
    return programs;
  }
}
