import { SAVE, encodeContainer } from '../../formats/stored/container.js';
import type { Ports } from '../../gpu/ports.js';
import { browserStorage } from '../../platform/browser/browser-storage.js';
import { requestPersistence } from './persist-storage.js';
import { failure } from './save-file.js';
import { Slots } from './slots.js';
import type { ReadResult } from './slots.js';

/** Milliseconds to wait for a read. It is better to start without the settings than not to start. */
const READ_TIMEOUT = 5000;

export interface StoredRecordOptions {
  /** The game that it belongs to. */
  readonly game: string;
  /** Its slot, and what warnings call it. */
  readonly kind: 'settings' | 'preferences';
  readonly persist?: boolean;
}

/** One small value of one engine, kept as a save. Of several queued writes, only the last is carried out. */
export class StoredRecord {
  readonly #ports: Ports;
  readonly #options: StoredRecordOptions;
  readonly #game: string;
  readonly #slots: Slots<unknown>;
  #queued: Uint8Array | undefined;
  #writing: Promise<void> | undefined;
  #hasWarned = false;

  constructor(ports: Ports, options: StoredRecordOptions) {
    this.#ports = ports;
    this.#options = options;
    this.#game = `${options.game} ${options.kind}`;
    const saveVersion = { game: this.#game, version: 1, migrations: {}, check: undefined };
    this.#slots = new Slots(saveVersion, ports.platform.storage ?? browserStorage);
  }

  /** Resolves with `undefined` if there is no value, and also, after a warning, if it cannot be read. */
  async read(): Promise<unknown> {
    const { replay } = this.#ports;
    const result = await (replay ? replay.recordCall(this.#game, () => this.#readInTime()) : this.#readInTime());
    if (result.ok) return result.data;
    if (result.reason !== 'empty') this.warn(`were not restored. ${result.message}`);
    return undefined;
  }

  /** Resolves once the value, or a later one, has been stored. It throws for data that a save cannot hold. */
  write(data: unknown): Promise<void> {
    const bytes = encodeContainer(SAVE, { game: this.#game, version: 1, time: Date.now(), label: '', data });
    // A replay changes no storage.
    if (this.#ports.replay?.isPlaying) return Promise.resolve();
    this.#queued = bytes;
    this.#writing ??= this.#flush();
    return this.#writing;
  }

  /** `problem` follows "The player's settings". */
  warn(problem: string): void {
    this.#ports.platform.warn(`Proscenium: The player's ${this.#options.kind} ${problem}`);
  }

  #readInTime(): Promise<ReadResult<unknown>> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve(failure('unavailable', 'The storage did not answer.')), READ_TIMEOUT);
      void this.#slots.read(this.#options.kind).then((result) => {
        clearTimeout(timer);
        resolve(result);
      });
    });
  }

  async #flush(): Promise<void> {
    while (this.#queued) {
      const bytes = this.#queued;
      this.#queued = undefined;
      const result = await this.#slots.write(this.#options.kind, bytes, true);
      if (result.ok && this.#options.persist) void requestPersistence(this.#ports);
      // A slider that is dragged would otherwise warn in every tick.
      if (!result.ok && !this.#hasWarned) this.warn(`were not stored. ${result.message}`);
      this.#hasWarned = !result.ok;
    }
    this.#writing = undefined;
  }
}
