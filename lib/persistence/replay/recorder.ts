import { ProsceniumError } from '../../core/errors.js';
import { consoleRegistryOf } from '../../engine/console-registry.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Runtime } from '../../engine/runtime.js';
import { encodeContainer, JOURNAL } from '../../formats/stored/container.js';
import { offerFile } from '../../platform/browser/file-exchange.js';
import type { Journal } from './journal.js';
import { RecordingReplayPort } from './recording-replay-port.js';

/**
 * Records the input of an engine's first run in a journal, which `replay` from `proscenium/testing` plays back
 * deterministically in a test. It also adds the command `journal` to the debug console. Recording stops, with a
 * warning, after 1,000,000 ticks or 750,000 events.
 *
 * @example
 * ```ts
 * const recorder = engine.use(Recorder);
 * await engine.run(flow).catch((error: unknown) => {
 *   recorder.download();
 *   throw error;
 * });
 * ```
 */
export class Recorder {
  readonly #runtime: Runtime;
  readonly #journal: Journal;

  /**
   * Starts recording. Call `engine.use(Recorder)` instead of this constructor, before `engine.run`.
   *
   * @param owner - The engine.
   * @throws {@link ProsceniumError} `busy` if the owner is not the engine, or the engine has already started.
   */
  constructor(owner: Owner) {
    const { runtime } = lifetimeOf(owner).context;
    if (owner !== runtime.engine || runtime.root.ticks > 0 || runtime.sceneGroup)
      throw new ProsceniumError(
        'busy',
        'Recording must start before the game does. Call engine.use(Recorder) before engine.run().',
      );
    this.#runtime = runtime;
    const port = new RecordingReplayPort(runtime);
    const registry = consoleRegistryOf(owner);
    this.#journal = port.journal;
    // In a replay there is a replay port already, and nothing is recorded.
    runtime.ports.replay ??= port;
    registry.onLine = (line) => port.recordEvent({ type: 'command', line });
    const run = (): string => {
      this.download();
      return `${this.ticks} ticks.`;
    };
    registry.commands.set('journal', { help: 'Downloads the recording so far, for replay()', run });
  }

  /** The number of ticks that have been recorded. */
  get ticks(): number {
    return this.#journal.ticks;
  }

  /**
   * Encodes the journal so far. It still works after an error, and after the engine has been destroyed.
   *
   * @returns The bytes of a journal file.
   * @throws {@link ProsceniumError} `limit` if the journal is too large for a file.
   */
  toBytes(): Uint8Array {
    return encodeContainer(JOURNAL, { ...this.#journal, hashes: Uint32Array.from(this.#journal.hashes) });
  }

  /**
   * Offers the journal so far to the player as a download. In a test, it goes to `game.platform.downloads`.
   *
   * @param fileName - The name to suggest. The default is `'game.journal'`.
   * @throws {@link ProsceniumError} `limit` if the journal is too large for a file.
   */
  download(fileName = 'game.journal'): void {
    offerFile(this.#runtime.ports.platform, fileName, this.toBytes());
  }
}
