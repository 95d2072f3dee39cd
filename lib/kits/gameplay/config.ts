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
import { toolboxOf } from '../../engine/console-registry.js';
import { faultAt } from '../../formats/file-errors.js';
import { refuseImpostor } from '../../formats/impostors.js';
import { decodeText } from '../../formats/text.js';
import type { Ports } from '../../gpu/ports.js';
import { readFile } from '../../platform/browser/browser-files.js';
import { ConfigLayers, toSource } from './config-layers.js';
import type { Source } from './config-layers.js';
import { isTable, parseConfig, toSheet } from './config-values.js';
import type { ConfigTable, ConfigValue } from './config-values.js';

/** Some of a config's values, at any depth. */
export type ConfigChanges<Values> = {
  [Key in keyof Values]?: Values[Key] extends readonly unknown[] ? Values[Key] : ConfigChanges<Values[Key]>;
};

/** What `defineConfig` takes. */
export interface ConfigOptions<Values, Preset extends string> {
  /** Every key, with a value that gives its type. No key has a full stop in it, and none at the top is `presets`. */
  defaults: Values;
  /** TOML or JSON, under the engine's root. */
  file?: string;
  /** Such as difficulties. The file may add to them, as `[presets.hard]`. */
  presets?: Record<Preset, ConfigChanges<NoInfer<Values>>>;
  /** Whether the file is read again twice a second. Default: if it is served from this machine. */
  watch?: boolean;
  /** What the console knows it by. Default `'config'`. */
  name?: string;
}

/** What `Config.save` gives, as plain data. */
export interface ConfigState {
  preset: string | undefined;
  /** What has been set, by path. */
  overrides: Record<string, ConfigValue>;
}

/** A game's tunable values. It is only a key: each engine has a copy of its own. */
export interface Config<Values, Preset extends string = string> {
  /** The values as they are at each read. Assigning one sets it, over the file and the preset. */
  of(owner: Owner): Values;
  /** Reads the file. Call it from a `static load`. */
  load(assets: Assets): Promise<void>;
  /** Reads it again. If it is bad, that is a warning, the old values stay, and this resolves with false. */
  reload(owner: Owner): Promise<boolean>;
  presetOf(owner: Owner): Preset | undefined;
  /** `undefined` is none. */
  usePreset(owner: Owner, preset: Preset | undefined): void;
  /** Hears the paths of the values that have changed, for as long as `owner` lasts. */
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
 * const tuning = defineConfig({ file: 'game.toml', defaults: { hero: { speed: 5 } }, presets: { hard: { hero: { speed: 4 } } } });
 * await tuning.load(assets);
 * tuning.of(this).hero.speed;
 */
export function defineConfig<Values extends object, Preset extends string = string>(
  options: ConfigOptions<Values, Preset>,
): Config<Values, Preset> {
  checkFields('A config', options, ['defaults', 'file', 'presets', 'watch', 'name']);
  const { file, presets = {}, watch, name = 'config' } = options;
  const defaults = options.defaults as ConfigTable;
  toSheet(defaults, defaults);
  checkKeys(defaults);
  if ('presets' in defaults)
    throw badArgument("A config's key", 'other than "presets", which a file uses for its own', 'presets');
  const code = toSource(defaults, { ...defaults, presets });
  const engines = new WeakMap<Ports, { layers: ConfigLayers; text?: string }>();
  const copyOf = (ports: Ports) =>
    engines.get(ports) ?? engines.set(ports, { layers: new ConfigLayers(defaults, code) }).get(ports)!;
  const fault = (error: unknown): Error => faultAt(`Could not load the config ${file}.`, error);
  const read = async (bytes: Uint8Array): Promise<Source> => toSource(defaults, await parseConfig(file!, bytes));

  /** As a system, one to an engine. */
  class Watcher implements System {
    readonly phase = 'timers';
    readonly #runtime: Runtime;
    #isReading = false;
    #reads = 0;
    /** How many changes it has noticed, and reloaded for. */
    #news = 0;
    #taken = 0;

    constructor(engine: Owner) {
      const { ports } = (this.#runtime = lifetimeOf(engine).context.runtime);
      toolboxOf(engine).exposed.set(name, copyOf(ports).layers.values);
    }

    onTick(): void {
      const { root, tickRate, assets, ports } = this.#runtime;
      if (root.ticks % Math.ceil(WATCH_SECONDS * tickRate) > 0 || copyOf(ports).text === undefined) return;
      // Looking is no part of a journal. Only the tick that reloads is, and what that reads.
      const isNews = (ports.tape?.sample(`config ${file}`, () => this.#news) ?? this.#news) > this.#taken;
      if (isNews && ++this.#taken) void this.reload();
      if (this.#isReading || ports.tape?.isPlaying || !(watch ?? isLocal(assets.store.root))) return;
      this.#isReading = true;
      const look = (bytes: Uint8Array): void =>
        void (this.#news += Number(decodeText(bytes) !== copyOf(ports).text && this.#news === this.#taken));
      void this.#fetch()
        .then(look, () => {})
        .finally(() => (this.#isReading = false));
    }

    async reload(): Promise<boolean> {
      const { ports } = this.#runtime;
      const copy = copyOf(ports);
      const fetchAndRead = async (): Promise<Source> => {
        const bytes = await this.#fetch();
        copy.text = decodeText(bytes);
        return read(bytes);
      };
      let source: Source;
      try {
        source = await (ports.tape?.recordCall(`config ${file}`, fetchAndRead) ?? fetchAndRead());
      } catch (error) {
        ports.platform.warn(`Proscenium: ${messageOf(fault(error))} The old values stay.`);
        return false;
      }
      copy.layers.take(source);
      return true;
    }

    async #fetch(): Promise<Uint8Array> {
      const { assets, ports } = this.#runtime;
      const url = locateIn(assets.store.root, file!);
      if (url.protocol !== 'file:') url.search = `${Date.now()}-${this.#reads++}`; // past any cache
      const bytes = await readFile(ports.platform, url);
      refuseImpostor(bytes, file!);
      return bytes;
    }
  }

  const watcherOf = (owner: Owner): Watcher => lifetimeOf(owner).context.runtime.root.use(Watcher);
  const layersOf = (owner: Owner): ConfigLayers => (
    watcherOf(owner),
    copyOf(lifetimeOf(owner).context.runtime.ports).layers
  );
  const needFile = (): string => {
    if (typeof file === 'string') return file;
    throw badArgument('The file of a config that is loaded', 'a file name', file);
  };
  return {
    of: (owner) => layersOf(owner).values as Values,
    async load(assets) {
      const bytes = await shareAsset(assets, 'bytes', needFile(), (job, url) => job.read(url));
      const copy = copyOf(assets.store.ports);
      // After the first, a scene's load may be handed the bytes that the last scene held, which a reload has outdated.
      if (copy.text !== undefined) return;
      const source = await read(bytes).catch((error: unknown) => Promise.reject(fault(error)));
      copy.text = decodeText(bytes);
      copy.layers.take(source);
    },
    reload: (owner) => (needFile(), watcherOf(owner).reload()),
    presetOf: (owner) => layersOf(owner).preset as Preset | undefined,
    usePreset: (owner, preset) => layersOf(owner).choose(preset),
    onChange: (owner, handler) => layersOf(owner).events.on(owner, 'change', handler),
    save: (owner) => ({ preset: layersOf(owner).preset, overrides: Object.fromEntries(layersOf(owner).overrides) }),
    restore(owner, state) {
      if (!isTable(state?.overrides)) throw badArgument('What to restore', "what the config's save() gave", state);
      const { preset, overrides } = state;
      const nest = ([path, value]: [string, ConfigValue]): unknown =>
        path.split('.').reduceRight((held, key) => ({ [key]: held }), value);
      layersOf(owner).choose(
        preset,
        new Map(Object.entries(overrides).flatMap((entry) => [...toSheet(defaults, nest(entry))])),
      );
    },
  };
}
