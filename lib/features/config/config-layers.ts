import { ProsceniumError, formatValue } from '../../core/errors.js';
import { lookUp } from '../../core/look-up.js';
import { EventBus } from '../../engine/event-bus.js';
import { isTable, flattenConfig } from './config-values.js';
import type { ConfigTable, ConfigValue, FlatConfig } from './config-values.js';

/** The values and presets of a config file, or of the definition in code. */
export interface ConfigSource {
  readonly values: FlatConfig;
  readonly presets: Readonly<Record<string, FlatConfig>>;
}

export function toConfigSource(defaults: ConfigTable, given: unknown): ConfigSource {
  const { presets = {}, ...values } = isTable(given) ? given : (flattenConfig(defaults, given) as never);
  if (!isTable(presets))
    throw new ProsceniumError('bad-argument', `The key "presets" must be a table, but is ${formatValue(presets)}.`);
  const flatPresets = Object.entries(presets).map(([name, preset]): [string, FlatConfig] => {
    const prefix = `presets.${name}.`;
    return [
      name,
      new Map([...flattenConfig(defaults, preset, prefix)].map(([path, value]) => [path.slice(prefix.length), value])),
    ];
  });
  return { values: flattenConfig(defaults, values), presets: Object.fromEntries(flatPresets) };
}

const isSame = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) || (typeof a === 'object' && JSON.stringify(a) === JSON.stringify(b));

/**
 * The config of one engine, as a stack of layers. From lowest to highest priority: the defaults, the file, the preset
 * in code, the same preset in the file, and the overrides set at run time.
 */
export class ConfigLayers {
  /** A live view. Reading a field returns its highest-priority value, and writing a field sets an override. */
  readonly values: ConfigTable;
  readonly events = new EventBus<{ change: string[] }>();
  preset: string | undefined;
  overrides: FlatConfig = new Map();
  readonly #defaults: ConfigTable;
  readonly #code: ConfigSource;
  #file: ConfigSource = { values: new Map(), presets: {} };
  #merged: FlatConfig;

  constructor(defaults: ConfigTable, code: ConfigSource) {
    this.#defaults = defaults;
    this.#code = code;
    this.#merged = code.values;
    this.values = this.#createView(defaults, []);
  }

  get presets(): Record<string, FlatConfig> {
    return { ...this.#code.presets, ...this.#file.presets };
  }

  setPreset(preset: string | undefined, overrides = this.overrides): void {
    if (preset !== undefined) lookUp('preset', this.presets, preset);
    this.preset = preset;
    this.overrides = overrides;
    this.#merge();
  }

  /** Replaces the file layer. A value that has changed in the file loses its override. */
  setFile(file: ConfigSource): void {
    for (const [path, value] of file.values)
      if (!isSame(value, this.#file.values.get(path))) this.overrides.delete(path);
    this.#file = file;
    this.#merge();
  }

  #merge(): void {
    const old = this.#merged;
    const { preset } = this;
    const presets = [this.#code, this.#file].map(({ presets }) =>
      preset !== undefined && Object.hasOwn(presets, preset) ? presets[preset] : [],
    );
    this.#merged = new Map(
      [this.#code.values, this.#file.values, ...presets, this.overrides].flatMap((layer) => [...layer]),
    );
    const changed = [...this.#merged.keys()].filter((path) => !isSame(this.#merged.get(path), old.get(path)));
    if (changed.length > 0) this.events.emit('change', changed);
  }

  #createView(table: ConfigTable, parentKeys: readonly string[]): ConfigTable {
    const view: ConfigTable = {};
    for (const [key, template] of Object.entries(table)) {
      const keys = [...parentKeys, key];
      const path = keys.join('.');
      const inner = isTable(template) && this.#createView(template, keys);
      const set = (value: ConfigValue): void => {
        const changes = flattenConfig(
          this.#defaults,
          keys.reduceRight((nested, name) => ({ [name]: nested }), value),
        );
        this.setPreset(this.preset, new Map([...this.overrides, ...changes]));
      };
      Object.defineProperty(view, key, { get: () => inner || this.#merged.get(path), set, enumerable: true });
    }
    return Object.seal(view);
  }
}
