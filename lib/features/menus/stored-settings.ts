import { BUSES, Volumes } from '../audio/volumes.js';
import type { SoundBus } from '../audio/volumes.js';
import { inRange } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { Bindings } from '../input/bindings.js';
import type { StoredBindings } from '../input/bindings.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { AUTO_QUALITY, Quality } from '../graphics/pipeline/quality.js';
import { DEFAULT_QUALITY } from '../../render/quality.js';
import type { QualitySettings } from '../../render/quality.js';

/** The player's quality, volume and key binding settings, as plain data that can be stored as JSON. */
export interface StoredSettings {
  /** The version of this format. */
  readonly version: 1;
  /** The graphics quality settings. */
  readonly quality: Readonly<QualitySettings>;
  /** Present if an `AutoQuality` was choosing the quality. Applying the settings then enables it again. */
  readonly autoQuality?: true;
  /** The master volume and the volume of each bus, from 0 to 1. An omitted bus has a volume of 1. */
  readonly volumes: Readonly<
    {
      /** The volume that scales every sound. */
      master: number;
    } & Partial<Record<SoundBus, number>>
  >;
  /** The key bindings that the player has changed. */
  readonly bindings: StoredBindings;
}

/**
 * Returns the player's current quality, volume and key binding settings.
 *
 * @param owner - The engine, or any object in it.
 * @returns Plain data that can be stored as JSON, and later passed to {@link applySettings}.
 */
export function readSettings(owner: Owner): StoredSettings {
  const { engine } = lifetimeOf(owner).context.runtime;
  const { master, music, effects, voice } = engine.use(Volumes);
  const volumes = { master, music, effects, voice };
  const { settings, [AUTO_QUALITY]: autoQuality } = engine.use(Quality);
  // No built-in menu has these two. They are stored only if changed, so that a game's later choice is not overridden.
  const { lodError, occlusionCulling, ...presetSettings } = settings;
  const quality = {
    ...presetSettings,
    ...(lodError !== DEFAULT_QUALITY.lodError && { lodError }),
    ...(!occlusionCulling && { occlusionCulling }),
  };
  return {
    version: 1,
    quality,
    ...(autoQuality?.enabled && { autoQuality: true }),
    volumes,
    bindings: engine.use(Bindings).save(),
  };
}

/**
 * Restores stored settings. If any is invalid, it throws and changes nothing.
 *
 * @param owner - The engine, or any object in it.
 * @param stored - An earlier result of {@link readSettings}.
 * @throws {@link ProsceniumError} `unsupported` if the data has a later version, or `bad-argument` or `unknown-name` if
 *   it is malformed.
 * @example
 * ```ts
 * if (localStorage.settings) applySettings(engine, JSON.parse(localStorage.settings));
 * ```
 */
export function applySettings(owner: Owner, stored: StoredSettings): void {
  const { engine } = lifetimeOf(owner).context.runtime;
  if (stored?.version > 1) {
    const problem = `These settings have version ${formatValue(stored.version)}, and this release reads version 1.`;
    throw new ProsceniumError('unsupported', `${problem} Update the game.`);
  }
  if (stored?.version !== 1)
    throw badArgument('Stored settings', 'an object from readSettings() (use JSON.parse on a string)', stored);
  inRange('The master volume', stored.volumes?.master, 0, 1);
  for (const bus of BUSES) inRange(`The ${bus} volume`, stored.volumes[bus] ?? 1, 0, 1);
  new Bindings().restore(stored.bindings);
  const quality = engine.use(Quality);
  if (stored.autoQuality && quality[AUTO_QUALITY]) quality[AUTO_QUALITY].enabled = true;
  else quality.set(stored.quality);
  for (const name of ['master', ...BUSES] as const) engine.use(Volumes)[name] = stored.volumes[name] ?? 1;
  engine.use(Bindings).restore(stored.bindings);
}
