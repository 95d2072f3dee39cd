import type { GpuProgram } from '../../gpu/device.js';
import type { ModelPart } from '../../resources/model.js';
import { disposeAll } from '../gpu-cache.js';
import type { GpuCache, Disposers } from '../gpu-cache.js';
import { depthKeyOf, describeProgram, materialProgramKeyOf, NO_VARIANT } from './mesh-program.js';
import type { MaterialProgramKey, PassProgramKey, VertexVariant } from './mesh-program.js';
import type { RenderConfig } from './render-config.js';
import type { RenderWorld } from '../render-world.js';

/** The programs of one pass, indexed like `Programs.materialKeys`. A material that the pass does not draw has none. */
export interface PassPrograms {
  /** These read each instance from the data tables, and can draw anything. */
  readonly withTables: (GpuProgram | undefined)[];
  /** These read instance attributes instead. Only a material that draws many triangles has one. */
  readonly withAttributes: (GpuProgram | undefined)[];
}

/** Acquires the program that draws one type of material in one pass. */
function acquireProgram(
  cache: GpuCache,
  materialKey: MaterialProgramKey,
  passKey: PassProgramKey,
  disposers: Disposers,
  hasInstanceAttributes = false,
): GpuProgram {
  const usedKey = passKey.unshaded ? depthKeyOf(materialKey) : materialKey;
  const sources = [usedKey.renderer, ...usedKey.chunks, ...passKey.chunks];
  return cache.program(sources, describeProgram(usedKey, passKey, hasInstanceAttributes), disposers);
}

/** Starts to compile the programs that a part will probably need. Returns a function that releases them. */
export function precompilePart(cache: GpuCache, part: ModelPart, variant = NO_VARIANT): () => void {
  const materialKey = materialProgramKeyOf(part, variant);
  const disposers: Disposers = [];
  for (const passKey of cache.recentPasses)
    if (passKey.accepts?.(materialKey) ?? true) acquireProgram(cache, materialKey, passKey, disposers);
  return () => disposeAll(disposers);
}

/**
 * A scene's shader programs: one for each material key in each pass that the scene has drawn. When a pass is first
 * used, the programs of all material keys are compiled, whether or not they are in view. They stay until the scene
 * ends, so that play never waits for the compiler.
 */
export class Programs {
  readonly materialKeys: MaterialProgramKey[] = [];
  readonly #world: RenderWorld;
  readonly #indices = new Map<string, number>();
  readonly #programs = new Map<PassProgramKey, PassPrograms>();
  /** The indices of the material keys whose large meshes are drawn with instance attributes. */
  readonly #usingAttributes: number[] = [];
  #passes: PassProgramKey[] = [];
  #passesConfig: RenderConfig | undefined;

  constructor(world: RenderWorld) {
    this.#world = world;
  }

  /** Registers a part's material key, and returns the key's index. */
  add(part: ModelPart, variant: VertexVariant): number {
    const materialKey = materialProgramKeyOf(part, variant);
    const key = [
      this.#world.cache.keyOf([materialKey.renderer, ...materialKey.chunks]),
      materialKey.defines,
      materialKey.casts,
    ].join();
    if (!this.#indices.has(key)) {
      this.#indices.set(key, this.materialKeys.length);
      this.materialKeys.push(materialKey);
      for (const chunk of materialKey.chunks) chunk.attach?.(this.#world);
    }
    return this.#indices.get(key) as number;
  }

  usesInstanceAttributes(index: number): boolean {
    return this.#usingAttributes.includes(index);
  }

  /** Gives a material key programs with instance attributes, unless compiling them now would interrupt the game. */
  requestInstanceAttributes(index: number): void {
    const { cache, matrices } = this.#world;
    const canCompile = cache.linking.isEnabled || matrices.frame <= 1;
    if (canCompile && cache.device.optionalFeatures?.instanceAttributes) this.#usingAttributes.push(index);
  }

  /** Returns the programs of a pass, and creates those that are missing. */
  of(passKey: PassProgramKey): PassPrograms {
    const { cache, disposers } = this.#world;
    const programs = this.#programs.get(passKey) ?? { withTables: [], withAttributes: [] };
    const { withTables, withAttributes } = programs;
    this.#recordPass(passKey);
    while (withTables.length < this.materialKeys.length) {
      const materialKey = this.materialKeys[withTables.length];
      const isAccepted = passKey.accepts?.(materialKey) ?? true;
      withTables.push(isAccepted ? acquireProgram(cache, materialKey, passKey, disposers) : undefined);
      this.#programs.set(passKey, programs);
    }
    for (let i = 0; i < this.#usingAttributes.length; i++) {
      const index = this.#usingAttributes[i];
      if (!withTables[index]) continue;
      withAttributes[index] ??= acquireProgram(cache, this.materialKeys[index], passKey, disposers, true);
    }
    return programs;
  }

  /** Records a pass of the current config in `cache.recentPasses`, from which `precompilePart` chooses programs. */
  #recordPass(passKey: PassProgramKey): void {
    const { cache, config } = this.#world;
    if (this.#passesConfig !== config.current) this.#passes = [];
    this.#passesConfig = config.current;
    if (this.#passes.includes(passKey) || this.materialKeys.length === 0) return;
    this.#passes.push(passKey);
    cache.recentPasses = this.#passes;
  }
}
