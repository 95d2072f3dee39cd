import type { Assets } from '../../resources/assets/assets.js';
import { locateIn } from '../../resources/assets/paths.js';
import { shareAsset } from '../../resources/assets/share-asset.js';
import { badArgument, messageOf } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import type { Listener } from '../../engine/event-bus.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Runtime } from '../../engine/runtime.js';
import type { System } from '../../engine/system.js';
import { consoleRegistryOf } from '../../engine/console-registry.js';
import { wrapFileError } from '../../formats/file-errors.js';
import { rejectPlaceholderFile } from '../../formats/placeholder-files.js';
import { decodeText } from '../../formats/text.js';
import type { Ports } from '../../gpu/ports.js';
import { readFile } from '../../platform/browser/browser-files.js';
import { ConfigLayers, toConfigSource } from './config-layers.js';
import type { ConfigSource } from './config-layers.js';
import { isTable, parseConfig, flattenConfig } from './config-values.js';
import type { ConfigTable, ConfigValue } from './config-values.js';

/** Any subset of a config's values, with the same nesting. A list is always replaced whole. */
export type ConfigChanges<Values> = {
  [Key in keyof Values]?: Values[Key] extends readonly unknown[] ? Values[Key] : ConfigChanges<Values[Key]>;
};

/** The default values, file and presets of a config, as passed to {@link defineConfig}. */
export interface ConfigOptions<Values, Preset extends string> {
  /**
   * Every key, with a default value that also sets its type. No key may contain a period, and no top-level key may be
   * `presets`.
   */
  defaults: Values;
  /**
   * The path of a TOML or JSON file of up to 1 MiB, relative to the engine's root. If omitted, the config has no file,
   * and `load` and `reload` fail.
   */
  file?: string;
  /**
   * Named sets of changes, such as difficulty levels. The file can extend them or add others, as in `[presets.hard]`.
   * If omitted, only the file defines presets.
   */
  presets?: Record<Preset, ConfigChanges<NoInfer<Values>>>;
  /**
   * Whether the file is checked twice a second and reloaded when it changes (hot reloading). If omitted, the file is
   * watched only when it is served from `localhost`, `127.0.0.1` or `[::1]`.
   */
  watch?: boolean;
  /** The config's name in the debug console. @defaultValue `'config'` */
  name?: string;
}

/** The plain data that {@link Config.save} returns. */
export interface ConfigState {
  /** The name of the selected preset, or `undefined` if none is selected. */
  preset: string | undefined;
  /** The values that were assigned at run time, by a path such as `'hero.speed'`. */
  overrides: Record<string, ConfigValue>;
}

/**
 * A game's tunable values, as returned by {@link defineConfig}. Each engine has its own copy of the values, so every
 * method takes an owner or assets that identify the engine.
 */
export interface Config<Values, Preset extends string = string> {
  /**
   * Returns a live view of the values. Each read returns the current value, and assigning a value overrides the file
   * and the preset. Assigning a value of the wrong type throws `bad-argument`.
   *
   * @param owner - Any owner in the engine.
   * @returns The same object on every call, with the structure of `defaults`.
   */
  of(owner: Owner): Values;
  /**
   * Loads the file. Call it from a scene's `static load`. After the first successful load, later calls change nothing.
   *
   * @param assets - The assets that were passed to `static load`.
   * @returns A promise that resolves when the file's values are in effect.
   * @throws {@link ProsceniumError} Rejects with `bad-file` for an empty file, a syntax error or a wrong type,
   * `unknown-name` for an unknown key, `limit` for a file over 1 MiB, `missing-file`, `web-page` or `network` if the
   * file cannot be read, and `bad-argument` if the config has no `file`.
   */
  load(assets: Assets): Promise<void>;
  /**
   * Reads the file again, bypassing any cache. If the file is missing or invalid, this warns and keeps the old values.
   *
   * @param owner - Any owner in the engine.
   * @returns A promise of whether the file's values were applied.
   * @throws {@link ProsceniumError} `bad-argument` if the config has no `file`.
   */
  reload(owner: Owner): Promise<boolean>;
  /**
   * Reads which preset is selected.
   *
   * @param owner - Any owner in the engine.
   * @returns The preset's name, or `undefined` if none is selected.
   */
  presetOf(owner: Owner): Preset | undefined;
  /**
   * Selects a preset, in place of any earlier preset. Values that were assigned at run time still override it.
   *
   * @param owner - Any owner in the engine.
   * @param preset - The preset's name, or `undefined` to select no preset.
   * @throws {@link ProsceniumError} `unknown-name` if neither the definition nor the file has the preset.
   */
  usePreset(owner: Owner, preset: Preset | undefined): void;
  /**
   * Adds a listener for changes from any source: a reload, a preset or an assignment.
   *
   * @param owner - The owner of the listener. The listener is removed when this owner is destroyed.
   * @param handler - Called with the paths of the values that changed, such as `['hero.speed']`.
   * @returns The listener. Destroy it to stop listening early.
   */
  onChange(owner: Owner, handler: (paths: string[]) => void): Listener;
  /**
   * Captures the selected preset and the values that were assigned at run time, such as for a saved game.
   *
   * @param owner - Any owner in the engine.
   * @returns The state, as plain data.
   */
  save(owner: Owner): ConfigState;
  /**
   * Replaces the selected preset and all assigned values with a saved state.
   *
   * @param owner - Any owner in the engine.
   * @param state - A result of {@link Config.save}.
   * @throws {@link ProsceniumError} `unknown-name` if the state has an unknown preset or key, or `bad-argument` if a
   * value has the wrong type.
   */
  restore(owner: Owner, state: ConfigState): void;
}

const WATCH_SECONDS = 0.5;

const isLocal = ({ protocol, hostname }: URL): boolean =>
  /^https?:$/.test(protocol) && /^(localhost|127\.0\.0\.1|\[::1])$/.test(hostname);

function checkKeys(table: ConfigTable): void {
  for (const [key, value] of Object.entries(table)) {
    if (key.includes('.')) throw badArgument("A config's key", 'a name with no period', key);
    if (typeof value === 'object' && !Array.isArray(value)) checkKeys(value as ConfigTable);
  }
}

/**
 * Declares typed configuration values, with defaults that a TOML or JSON file and named presets can override. During
 * development, the file is reloaded when it changes.
 *
 * @param options - The default values, the file and the presets.
 * @returns The config. It holds no values itself, so it can be a module-level constant.
 * @throws {@link ProsceniumError} `bad-argument` if a default or a preset has an invalid key or value, or
 * `unknown-name` for an unknown option or for a preset's key that is not in `defaults`.
 * @example
 * ```ts
 * const tuning = defineConfig({
 *   file: 'game.toml',
 *   defaults: { hero: { speed: 5 } },
 *   presets: { hard: { hero: { speed: 4 } } },
 * });
 *
 * await tuning.load(assets); // In a scene's static load.
 * const { speed } = tuning.of(scene).hero;
 * ```
 */
export function defineConfig<Values extends object, Preset extends string = string>(
  options: ConfigOptions<Values, Preset>,
): Config<Values, Preset> {
  checkFields('A config', options, ['defaults', 'file', 'presets', 'watch', 'name']);
  const { file, presets = {}, watch, name = 'config' } = options;
  const defaults = options.defaults as ConfigTable;
  flattenConfig(defaults, defaults);
  checkKeys(defaults);
  if ('presets' in defaults) throw badArgument("A config's key", 'other than "presets", which is reserved', 'presets');
  const code = toConfigSource(defaults, { ...defaults, presets });
  const engines = new WeakMap<Ports, { layers: ConfigLayers; text?: string }>();
  const stateOf = (ports: Ports) =>
    engines.get(ports) ?? engines.set(ports, { layers: new ConfigLayers(defaults, code) }).get(ports)!;
  const loadError = (error: unknown): Error => wrapFileError(`Could not load the config ${file}.`, error);
  const read = async (bytes: Uint8Array): Promise<ConfigSource> =>
    toConfigSource(defaults, await parseConfig(file!, bytes));

  /** Polls and reloads the file. It is a system so that each engine has one instance. */
  class Watcher implements System {
    readonly phase = 'timers';
    readonly #runtime: Runtime;
    #isReading = false;
    #reads = 0;
    /** The number of changes to the file that were detected, and the number that were reloaded. */
    #changesDetected = 0;
    #changesReloaded = 0;

    constructor(engine: Owner) {
      this.#runtime = lifetimeOf(engine).context.runtime;
      const { ports } = this.#runtime;
      consoleRegistryOf(engine).exposed.set(name, stateOf(ports).layers.values);
    }

    onTick(): void {
      const { root, tickRate, assets, ports } = this.#runtime;
      if (root.ticks % Math.ceil(WATCH_SECONDS * tickRate) > 0 || stateOf(ports).text === undefined) return;
      // Polling is not recorded in a replay journal. Only the tick of a reload and the data that it reads are.
      const hasChanged =
        (ports.replay?.sample(`config ${file}`, () => this.#changesDetected) ?? this.#changesDetected) >
        this.#changesReloaded;
      if (hasChanged) {
        this.#changesReloaded++;
        void this.reload();
      }
      if (this.#isReading || ports.replay?.isPlaying || !(watch ?? isLocal(assets.store.root))) return;
      this.#isReading = true;
      const detectChange = (bytes: Uint8Array): void => {
        if (decodeText(bytes) !== stateOf(ports).text && this.#changesDetected === this.#changesReloaded)
          this.#changesDetected++;
      };
      void this.#fetch()
        .then(detectChange, () => {})
        .finally(() => (this.#isReading = false));
    }

    async reload(): Promise<boolean> {
      const { ports } = this.#runtime;
      const engineState = stateOf(ports);
      const fetchAndRead = async (): Promise<ConfigSource> => {
        const bytes = await this.#fetch();
        engineState.text = decodeText(bytes);
        return read(bytes);
      };
      let source: ConfigSource;
      try {
        source = await (ports.replay?.recordCall(`config ${file}`, fetchAndRead) ?? fetchAndRead());
      } catch (error) {
        ports.platform.warn(`Proscenium: ${messageOf(loadError(error))} The old values are kept.`);
        return false;
      }
      engineState.layers.setFile(source);
      return true;
    }

    async #fetch(): Promise<Uint8Array> {
      const { assets, ports } = this.#runtime;
      const url = locateIn(assets.store.root, file!);
      if (url.protocol !== 'file:') url.search = `${Date.now()}-${this.#reads++}`; // bypasses any cache
      const bytes = await readFile(ports.platform, url);
      rejectPlaceholderFile(bytes, file!);
      return bytes;
    }
  }

  const watcherOf = (owner: Owner): Watcher => lifetimeOf(owner).context.runtime.root.use(Watcher);
  const layersOf = (owner: Owner): ConfigLayers => {
    watcherOf(owner); // creates the watcher on first use
    return stateOf(lifetimeOf(owner).context.runtime.ports).layers;
  };
  const requireFile = (): string => {
    if (typeof file === 'string') return file;
    throw badArgument("The config's file option", 'set before load() or reload()', file);
  };
  return {
    of: (owner) => layersOf(owner).values as Values,
    async load(assets) {
      const bytes = await shareAsset(assets, 'bytes', requireFile(), (job, url) => job.read(url));
      const engineState = stateOf(assets.store.ports);
      // A later scene may get the bytes that the previous scene cached, which are stale after a reload.
      if (engineState.text !== undefined) return;
      const source = await read(bytes).catch((error: unknown) => Promise.reject(loadError(error)));
      engineState.text = decodeText(bytes);
      engineState.layers.setFile(source);
    },
    reload(owner) {
      requireFile();
      return watcherOf(owner).reload();
    },
    presetOf: (owner) => layersOf(owner).preset as Preset | undefined,
    usePreset: (owner, preset) => layersOf(owner).setPreset(preset),
    onChange: (owner, handler) => layersOf(owner).events.on(owner, 'change', handler),
    save: (owner) => ({ preset: layersOf(owner).preset, overrides: Object.fromEntries(layersOf(owner).overrides) }),
    restore(owner, state) {
      if (!isTable(state?.overrides))
        throw badArgument('The state to restore', "the result of the config's save()", state);
      const { preset, overrides } = state;
      const nest = ([path, value]: [string, ConfigValue]): unknown =>
        path.split('.').reduceRight((nested, key) => ({ [key]: nested }), value);
      layersOf(owner).setPreset(
        preset,
        new Map(Object.entries(overrides).flatMap((entry) => [...flattenConfig(defaults, nest(entry))])),
      );
    },
  };
}
