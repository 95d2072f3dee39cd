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

/** A deep partial of a config's values. */
export type ConfigChanges<Values> = {
  [Key in keyof Values]?: Values[Key] extends readonly unknown[] ? Values[Key] : ConfigChanges<Values[Key]>;
};

/** Options of {@link defineConfig}. */
export interface ConfigOptions<Values, Preset extends string> {
  /** Every key, with a value that sets its type. No key may contain a period, and no top-level key is `presets`. */
  defaults: Values;
  /** The path of a TOML or JSON file, relative to the engine's root. */
  file?: string;
  /** Named sets of changes, such as difficulty levels. The file may add to them, as in `[presets.hard]`. */
  presets?: Record<Preset, ConfigChanges<NoInfer<Values>>>;
  /** Whether the file is polled for changes twice a second. Default: true if it is served from localhost. */
  watch?: boolean;
  /** The config's name in the debug console. Default `'config'`. */
  name?: string;
}

/** The plain data that {@link Config.save} returns. */
export interface ConfigState {
  preset: string | undefined;
  /** The values that were set at run time, by path. */
  overrides: Record<string, ConfigValue>;
}

/** A game's tunable values. This object is only a key: each engine has its own copy of the values. */
export interface Config<Values, Preset extends string = string> {
  /** Returns a live view of the values. Assigning a value overrides the file and the preset. */
  of(owner: Owner): Values;
  /** Reads the file. Call it from a `static load`. */
  load(assets: Assets): Promise<void>;
  /** Reads the file again. If it is invalid, this warns, keeps the old values and resolves with false. */
  reload(owner: Owner): Promise<boolean>;
  presetOf(owner: Owner): Preset | undefined;
  /** Selects a preset. `undefined` selects no preset. */
  usePreset(owner: Owner, preset: Preset | undefined): void;
  /** Calls `handler` with the paths of the values that have changed, until `owner` is destroyed. */
  onChange(owner: Owner, handler: (paths: string[]) => void): Listener;
  save(owner: Owner): ConfigState;
  restore(owner: Owner, state: ConfigState): void;
}

const WATCH_SECONDS = 0.5;

const isLocal = ({ protocol, hostname }: URL): boolean =>
  /^https?:$/.test(protocol) && /^(localhost|127\.0\.0\.1|\[::1])$/.test(hostname);

function checkKeys(table: ConfigTable): void {
  for (const [key, value] of Object.entries(table)) {
    if (key.includes('.')) throw badArgument("A config's key", 'free of full stops', key);
    if (typeof value === 'object' && !Array.isArray(value)) checkKeys(value as ConfigTable);
  }
}

/**
 * Declares typed settings, with defaults that a file or a preset may override.
 *
 * @example
 * const tuning = defineConfig({
 *   file: 'game.toml',
 *   defaults: { hero: { speed: 5 } },
 *   presets: { hard: { hero: { speed: 4 } } },
 * });
 * await tuning.load(assets);
 * tuning.of(this).hero.speed;
 */
export function defineConfig<Values extends object, Preset extends string = string>(
  options: ConfigOptions<Values, Preset>,
): Config<Values, Preset> {
  checkFields('A config', options, ['defaults', 'file', 'presets', 'watch', 'name']);
  const { file, presets = {}, watch, name = 'config' } = options;
  const defaults = options.defaults as ConfigTable;
  flattenConfig(defaults, defaults);
  checkKeys(defaults);
  if ('presets' in defaults)
    throw badArgument("A config's key", 'other than "presets", which a file uses for its own', 'presets');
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
        ports.platform.warn(`Proscenium: ${messageOf(loadError(error))} The old values stay.`);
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
    throw badArgument('The file of a config that is loaded', 'a file name', file);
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
      if (!isTable(state?.overrides)) throw badArgument('What to restore', "what the config's save() gave", state);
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
