import { readFileSync } from 'node:fs';
import { inRange, integer } from '../../core/checks.js';
import { badArgument, messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { checkOptions } from '../../core/options.js';
import type { Playable, StartData } from '../../engine/flow/flow-types.js';
import { readJournal } from '../../persistence/replay/journal.js';
import { Game } from './game.js';
import type { PlayOptions } from './game.js';
import { PlaybackReplayPort } from './playback-replay-port.js';

/** How far {@link replay} plays a journal, and whether it verifies each tick. */
export interface ReplayOptions<Data = unknown> extends Omit<PlayOptions<Data>, 'seed' | 'tickRate'> {
  /**
   * The frames to render per second of game time, from 0.1 to 10,000. If omitted, there are four per second, plus a
   * frame on each side of every press.
   */
  frameRate?: number;
  /** The last tick to play, counted from 1. If omitted, the whole journal is played. */
  until?: number;
  /**
   * Whether to compare each tick's state hash. Turn it off once a fix has changed the game's behavior.
   *
   * @defaultValue `true`
   */
  verify?: boolean;
}

const REPLAY_OPTIONS = ['frameRate', 'until', 'verify', 'root', 'data', 'storage', 'setup'] as const;

/**
 * The error with which {@link replay} rejects when the game's state differs from the recording. Its code is `diverged`.
 */
export class DivergenceError extends ProsceniumError {
  /** The first tick that differed, counted from 1. */
  readonly tick: number;

  /** @internal */
  constructor(tick: number, tickRate: number, detail: string) {
    const causes = 'Math.random, Math.sin, the date, or state that onFrame changes';
    const advice = `Either the game, its assets or its config have changed, or it depends on something that is not recorded, such as ${causes}.`;
    super(
      'diverged',
      `The replay diverged from its recording at tick ${tick} (${(tick / tickRate).toFixed(2)} s)${detail}. ${advice}`,
    );
    this.tick = tick;
  }
}

function bytesOf(journal: Uint8Array | string | URL): Uint8Array {
  if (ArrayBuffer.isView(journal)) return journal;
  if (typeof journal !== 'string' && !journal?.href)
    throw badArgument('A journal', 'its bytes, or the path of its file', journal);
  try {
    return readFileSync(journal);
  } catch (cause) {
    throw new ProsceniumError('missing-file', `Could not read the journal: ${messageOf(cause)}`, { cause });
  }
}

/**
 * Plays back a journal from a `Recorder` in a headless game, and checks that each tick has the recorded state.
 *
 * @param playable - The flow or scene class that was recorded.
 * @param file - The journal's bytes, or the path or URL of its file. A path is relative to the working directory.
 * @param options - The asset folder, and how far to play.
 * @returns A promise of the game after the last tick, which the test can inspect and continue to play.
 * @throws {@link ProsceniumError} Rejects with any error from game code, or with a {@link DivergenceError}. Rejects
 * with `missing-file`, `bad-file` or `unsupported` if the journal cannot be read, or `bad-argument` if an option is out
 * of range.
 * @example
 * ```ts
 * const game = await replay(flow, 'bugs/stuck-door.journal', { root: 'public' });
 * ```
 */
export async function replay<P extends Playable>(
  playable: P,
  file: Uint8Array | string | URL,
  options: ReplayOptions<StartData<P>> = {},
): Promise<Game<P>> {
  checkOptions('replay', options, REPLAY_OPTIONS);
  const { frameRate, until, verify = true, setup, ...rest } = options;
  const journal = readJournal(bytesOf(file));
  const { seed, tickRate, data } = journal;
  const ticksPerFrame = tickRate / inRange("A replay's frameRate", frameRate ?? 4, 0.1, 10_000);
  const end = Math.min(journal.ticks, integer("A replay's until", until ?? journal.ticks, 0));
  // Drawing is most of the cost, and only a press can depend on it: `onFrame` may have created the pressed widget.
  const presses = frameRate
    ? []
    : journal.input.filter(([, ...events]) =>
        events.some(({ type }) => /down$|^(pointerup|widget|gamepad)$/.test(type)),
      );
  const frameTicks = presses.flatMap(([tick]) => [tick - 1, tick]).reverse();
  let replayPort!: PlaybackReplayPort;
  const game = new Game(playable, { data, ...rest, seed, tickRate, setup }, ({ engine, platform }) => {
    replayPort = new PlaybackReplayPort(journal, engine[LIFETIME].context.runtime, platform);
    engine.ports.replay = replayPort;
  });
  const { engine } = game;
  const check = (): void => {
    const { missing } = replayPort.inputDriver;
    const tick = Math.min(replayPort.divergence ?? Infinity, missing?.tick ?? Infinity);
    if (!verify || tick === Infinity) return;
    throw new DivergenceError(
      tick,
      tickRate,
      tick === missing?.tick ? `, where the recording uses the missing widget ${formatValue(missing.name)}` : '',
    );
  };
  try {
    while (replayPort.ticks < end && engine.state !== 'idle') {
      const wait = replayPort.ticksUntilStop <= 0 && replayPort.catchUp();
      if (wait) await wait;
      if (replayPort.ticksUntilStop <= 0) continue;
      while (frameTicks.at(-1)! <= replayPort.ticks) frameTicks.pop();
      const ticks = Math.min(
        ticksPerFrame,
        replayPort.ticksUntilStop,
        Math.min(end, frameTicks.at(-1) ?? end) - replayPort.ticks,
      );
      engine.step(ticks / tickRate / engine[LIFETIME].context.runtime.timeScale);
      check();
      if (engine.state === 'playing') await Promise.resolve();
    }
    if (end === journal.ticks && replayPort.ticksUntilStop === 0) await replayPort.catchUp();
    replayPort.stop();
    await game.settle();
    return game;
  } catch (error) {
    game.destroy();
    throw error;
  }
}
