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
 * Records a journal of an engine's first run, which `replay` plays again in Jest. The console gains the command `journal`.
 *
 * @example
 * const recorder = engine.use(Recorder);
 * await engine.run(flow).catch(() => recorder.download());
 */
export class Recorder {
  readonly #runtime: Runtime;
  readonly #journal: Journal;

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

  /** Returns the journal so far as a file. It still works after an error, and after the engine has been destroyed. */
  toBytes(): Uint8Array {
    return encodeContainer(JOURNAL, { ...this.#journal, hashes: Uint32Array.from(this.#journal.hashes) });
  }

  /** Offers the player the journal so far as a download. */
  download(fileName = 'game.journal'): void {
    offerFile(this.#runtime.ports.platform, fileName, this.toBytes());
  }
}
