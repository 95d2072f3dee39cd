import { BUSES, Volumes } from '../audio/volumes.js';
import type { SoundBus } from '../audio/volumes.js';
import { inRange } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { Bindings } from '../input/bindings.js';
import type { StoredBindings } from '../input/bindings.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { AUTO_QUALITY, Quality } from '../graphics/pipeline/quality.js';
import type { QualitySettings } from '../../render/quality.js';

/** Everything that the settings menu changes, as plain data. */
export interface StoredSettings {
  readonly version: 1;
  readonly quality: Readonly<QualitySettings>;
  /** Whether an `AutoQuality` was choosing the quality. If so, it continues to after the settings are applied. */
  readonly autoQuality?: true;
  /** An omitted bus has a volume of 1. */
  readonly volumes: Readonly<{ master: number } & Partial<Record<SoundBus, number>>>;
  readonly bindings: StoredBindings;
}

/** Returns an engine's current settings, for storage. */
export function readSettings(owner: Owner): StoredSettings {
  const { engine } = lifetimeOf(owner).context.runtime;
  const { master, music, effects, voice } = engine.use(Volumes);
  const volumes = { master, music, effects, voice };
  const { settings: quality, [AUTO_QUALITY]: autoQuality } = engine.use(Quality);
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
 * @example if (localStorage.settings) applySettings(engine, JSON.parse(localStorage.settings));
 */
export function applySettings(owner: Owner, stored: StoredSettings): void {
  const { engine } = lifetimeOf(owner).context.runtime;
  if (stored?.version > 1) {
    const problem = `These settings are of version ${formatValue(stored.version)}, and this release reads version 1.`;
    throw new ProsceniumError('unsupported', `${problem} Update the game.`);
  }
  if (stored?.version !== 1)
    throw badArgument('Stored settings', 'what readSettings() gave, parsed again if it was made text', stored);
  inRange('The master volume', stored.volumes?.master, 0, 1);
  for (const bus of BUSES) inRange(`The ${bus} volume`, stored.volumes[bus] ?? 1, 0, 1);
  new Bindings().restore(stored.bindings);
  const quality = engine.use(Quality);
  if (stored.autoQuality && quality[AUTO_QUALITY]) quality[AUTO_QUALITY].enabled = true;
  else quality.set(stored.quality);
  for (const name of ['master', ...BUSES] as const) engine.use(Volumes)[name] = stored.volumes[name] ?? 1;
  engine.use(Bindings).restore(stored.bindings);
}
