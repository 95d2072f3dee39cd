import { ProsceniumError, formatValue } from '../../core/errors.js';
import { lookUp } from '../../core/look-up.js';
import { EventBus } from '../../engine/event-bus.js';
import { isTable, toSheet } from './config-values.js';
import type { ConfigTable, ConfigValue, Sheet } from './config-values.js';

/** What a file, or a definition, gives. */
export interface Source {
  readonly values: Sheet;
  readonly presets: Readonly<Record<string, Sheet>>;
}

export function toSource(defaults: ConfigTable, given: unknown): Source {
  const { presets = {}, ...values } = isTable(given) ? given : (toSheet(defaults, given) as never);
  if (!isTable(presets))
    throw new ProsceniumError('bad-argument', `The key "presets" must be a table, but is ${formatValue(presets)}.`);
  const sheets = Object.entries(presets).map(([name, preset]): [string, Sheet] => {
    const prefix = `presets.${name}.`;
    return [
      name,
      new Map([...toSheet(defaults, preset, prefix)].map(([path, value]) => [path.slice(prefix.length), value])),
    ];
  });
  return { values: toSheet(defaults, values), presets: Object.fromEntries(sheets) };
}

const isSame = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) || (typeof a === 'object' && JSON.stringify(a) === JSON.stringify(b));

/** One engine's config. From the bottom: the defaults, the file, the preset, the file's own of that preset, and what has been set. */
export class ConfigLayers {
  /** Its fields always read the top value, and writing one sets it. */
  readonly values: ConfigTable;
  readonly events = new EventBus<{ change: string[] }>();
  preset: string | undefined;
  overrides: Sheet = new Map();
  readonly #defaults: ConfigTable;
  readonly #code: Source;
  #file: Source = { values: new Map(), presets: {} };
  #top: Sheet;

  constructor(defaults: ConfigTable, code: Source) {
    this.#defaults = defaults;
    this.#code = code;
    this.#top = code.values;
    this.values = this.#view(defaults, []);
  }

  get presets(): Record<string, Sheet> {
    return { ...this.#code.presets, ...this.#file.presets };
  }

  choose(preset: string | undefined, overrides = this.overrides): void {
    if (preset !== undefined) lookUp('preset', this.presets, preset);
    this.preset = preset;
    this.overrides = overrides;
    this.#settle();
  }

  /** A value that the file has just changed is no longer held at what it was set to. */
  take(file: Source): void {
    for (const [path, value] of file.values)
      if (!isSame(value, this.#file.values.get(path))) this.overrides.delete(path);
    this.#file = file;
    this.#settle();
  }

  #settle(): void {
    const old = this.#top;
    const { preset } = this;
    const presets = [this.#code, this.#file].map(({ presets }) =>
      preset !== undefined && Object.hasOwn(presets, preset) ? presets[preset] : [],
    );
    this.#top = new Map(
      [this.#code.values, this.#file.values, ...presets, this.overrides].flatMap((sheet) => [...sheet]),
    );
    const changed = [...this.#top.keys()].filter((path) => !isSame(this.#top.get(path), old.get(path)));
    if (changed.length > 0) this.events.emit('change', changed);
  }

  #view(table: ConfigTable, above: readonly string[]): ConfigTable {
    const view: ConfigTable = {};
    for (const [key, model] of Object.entries(table)) {
      const keys = [...above, key];
      const path = keys.join('.');
      const inner = isTable(model) && this.#view(model, keys);
      const set = (value: ConfigValue): void => {
        const changes = toSheet(
          this.#defaults,
          keys.reduceRight((held, name) => ({ [name]: held }), value),
        );
        this.choose(this.preset, new Map([...this.overrides, ...changes]));
      };
      Object.defineProperty(view, key, { get: () => inner || this.#top.get(path), set, enumerable: true });
    }
    return Object.seal(view);
  }
}
