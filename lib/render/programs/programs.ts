import type { GpuProgram } from '../../gpu/device.js';
import type { ModelPart } from '../../resources/model.js';
import { disposeAll } from '../gpu-cache.js';
import type { GpuCache, Disposers } from '../gpu-cache.js';
import { depthKeyOf, describeProgram, materialProgramKeyOf, NO_VARIANT } from './mesh-program.js';
import type { MaterialProgramKey, PassProgramKey, VertexVariant } from './mesh-program.js';
import type { RenderConfig } from './render-config.js';
import type { RenderWorld } from '../render-world.js';

/** Acquires the program that draws one type of material in one pass. */
function acquireProgram(
  cache: GpuCache,
  materialKey: MaterialProgramKey,
  passKey: PassProgramKey,
  disposers: Disposers,
): GpuProgram {
  const usedKey = passKey.unshaded ? depthKeyOf(materialKey) : materialKey;
  const sources = [usedKey.renderer, ...usedKey.chunks, ...passKey.chunks];
  return cache.program(sources, describeProgram(usedKey, passKey, cache.device), disposers);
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
 * ends, so that nothing is compiled during play.
 */
export class Programs {
  readonly materialKeys: MaterialProgramKey[] = [];
  readonly #world: RenderWorld;
  readonly #indices = new Map<string, number>();
  readonly #programs = new Map<PassProgramKey, (GpuProgram | undefined)[]>();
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

  /** Returns the programs of a pass, indexed like `materialKeys`. */
  of(passKey: PassProgramKey): readonly (GpuProgram | undefined)[] {
    const { cache, disposers } = this.#world;
    const programs = this.#programs.get(passKey) ?? [];
    this.#recordPass(passKey);
    while (programs.length < this.materialKeys.length) {
      const materialKey = this.materialKeys[programs.length];
      const isAccepted = passKey.accepts?.(materialKey) ?? true;
      programs.push(isAccepted ? acquireProgram(cache, materialKey, passKey, disposers) : undefined);
      this.#programs.set(passKey, programs);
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
