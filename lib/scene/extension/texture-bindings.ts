import { badArgument, formatValue, ProsceniumError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import type { GpuTexture } from '../../gpu/device.js';
import { DataTable } from '../../render/buffers/data-table.js';
import { disposeAll } from '../../render/gpu-cache.js';
import type { Disposers, GpuCache } from '../../render/gpu-cache.js';
import { Texture } from '../../resources/texture.js';

/** How a texture's bytes are decoded when it is sampled: `'srgb'` for colors, and `'linear'` for any other data. */
export type ColorSpace = 'srgb' | 'linear';

interface Binding {
  readonly source: Texture | DataTable<Float32Array | Uint32Array>;
  readonly colorSpace: ColorSpace;
  /** Set for a `Texture`. A table's texture changes as the table grows. */
  readonly uploaded: GpuTexture | undefined;
  readonly disposers: Disposers;
}

/** The textures and data tables that an extension has bound to its samplers. Each stays on the GPU while bound. */
export class TextureBindings {
  readonly #cache: GpuCache;
  readonly #samplers: readonly string[];
  readonly #bindings = new Map<string, Binding>();

  constructor(cache: GpuCache, samplers: readonly string[] = []) {
    this.#cache = cache;
    this.#samplers = samplers;
  }

  set(sampler: string, source: Binding['source'], colorSpace: ColorSpace): void {
    const previous = this.#bindings.get(sampler);
    if (previous && previous.source === source && previous.colorSpace === colorSpace) return;
    if (!this.#samplers.includes(sampler)) {
      const problem = `The shader has no texture named ${formatValue(sampler)}.`;
      throw new ProsceniumError('unknown-name', `${problem} ${suggest(sampler, this.#samplers)}`);
    }
    if (!(source instanceof Texture || source instanceof DataTable))
      throw badArgument(`The texture ${formatValue(sampler)}`, 'a Texture or a DataTable', source);
    const disposers: Disposers = [];
    const uploaded =
      source instanceof Texture ? this.#cache.texture(source, colorSpace === 'srgb', disposers) : undefined;
    this.#bindings.set(sampler, { source, colorSpace, uploaded, disposers });
    if (previous) disposeAll(previous.disposers);
  }

  /** Uploads what has changed in each table, and writes every texture into `inputs` under its sampler's name. */
  syncInto(inputs: Record<string, unknown>): void {
    for (const sampler of this.#samplers) {
      const binding = this.#bindings.get(sampler);
      if (!binding) {
        const problem = `The shader's texture ${formatValue(sampler)} has not been set.`;
        throw new ProsceniumError('bad-argument', `${problem} Call setTexture before it is drawn.`);
      }
      inputs[sampler] = binding.uploaded ?? (binding.source as DataTable).sync();
    }
  }

  release(): void {
    for (const { disposers } of this.#bindings.values()) disposeAll(disposers);
    this.#bindings.clear();
  }
}
