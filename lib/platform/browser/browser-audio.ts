import { ProsceniumError } from '../../core/errors.js';
import type { AudioFormat } from '../../formats/audio-header.js';
import type { Analyser, AudioClip, AudioOutput, AudioSessionType, AudioState, Voice } from '../audio-output.js';
import { decode, HowlerVoice } from './howler-clip.js';

type HowlerModule = typeof import('howler');

/** The events that some browser counts as a user gesture that unlocks audio. */
const GESTURES = ['pointerdown', 'pointerup', 'touchend', 'click', 'keydown'];
/** How long to wait for an unlocked context to start, in milliseconds. */
const STARTUP_TIMEOUT = 200;

const MIME_TYPES: Record<AudioFormat, string> = {
  wav: 'audio/wav',
  ogg: 'audio/ogg',
  flac: 'audio/flac',
  mp3: 'audio/mpeg',
  aac: 'audio/aac',
  mp4: 'audio/mp4',
  webm: 'audio/webm',
};

/** Only Safari has this, from 16.4. */
interface AudioSessionHost {
  audioSession?: { type: AudioSessionType };
}

function isGamepadPressed(): boolean {
  try {
    return navigator.getGamepads().some((pad) => pad?.buttons.some(({ pressed }) => pressed));
  } catch {
    return false; // The page is not secure, or its policy forbids gamepads.
  }
}

/** Importing howler creates globals, so the import is deferred until the first sound. */
async function importHowler(): Promise<HowlerModule> {
  const imported: HowlerModule & { default?: HowlerModule } = await import('howler');
  const howler = imported.default ?? imported;
  // `autoUnlock` replaces the context unless it is 44.1 kHz. `autoSuspend` suspends it while other nodes still use it.
  howler.Howler.autoUnlock = false;
  howler.Howler.autoSuspend = false;
  return howler;
}

/**
 * The audio output for a browser, which plays through howler and the Web Audio API. The engine creates it by default.
 */
export class BrowserAudio implements AudioOutput {
  onChange: (() => void) | undefined;
  readonly #clips = new Set<AudioClip>();
  readonly #abortController = new AbortController();
  #opening: Promise<HowlerModule> | undefined;
  #howler: HowlerModule['Howler'] | undefined;
  #master: GainNode | undefined;
  /** The page's own session type, once it has been changed. */
  #pageSession: AudioSessionType | undefined;
  /** The animation frame request of `#watchGamepads`, while it is running. */
  #gamepadRequest: number | undefined;

  get clips(): number {
    return this.#clips.size;
  }

  get state(): AudioState {
    if (document.hidden) return 'hidden';
    return this.#howler?.ctx.state === 'running' ? 'running' : 'locked';
  }

  /** @internal The node that all of this engine's sound goes through. It is recreated if howler's context changes. */
  get master(): GainNode {
    const howler = this.#howler!;
    if (this.#master?.context === howler.ctx) return this.#master;
    howler.ctx.addEventListener('statechange', this.#onStateChange, this.#abortController);
    this.#master = new GainNode(howler.ctx);
    this.#master.connect(howler.masterGain);
    return this.#master;
  }

  /** @internal */
  open(): Promise<HowlerModule> {
    this.#opening ??= this.#open().catch((error: unknown) => {
      this.#opening = undefined;
      throw error;
    });
    return this.#opening;
  }

  setSession(type: AudioSessionType): void {
    const audioSession = (globalThis.navigator as AudioSessionHost | undefined)?.audioSession;
    if (!audioSession) return;
    this.#pageSession ??= audioSession.type;
    audioSession.type = type;
  }

  supports(format: AudioFormat): boolean {
    return typeof Audio !== 'function' || new Audio().canPlayType(MIME_TYPES[format]) !== '';
  }

  async load(bytes: Uint8Array, _format: AudioFormat): Promise<AudioClip> {
    const decoded = await decode((await this.open()).Howl, bytes);
    const voices = new Set<Voice>();
    const clip: AudioClip = {
      duration: decoded.howl.duration(),
      play: (options) => {
        this.#syncHowlerState();
        const voice: Voice = new HowlerVoice(decoded, this.master, options, () => voices.delete(voice));
        voices.add(voice);
        return voice;
      },
      release: () => {
        for (const voice of voices) voice.stop();
        if (this.#clips.delete(clip)) decoded.howl.unload();
      },
    };
    this.#clips.add(clip);
    return clip;
  }

  analyse(fftSize: number): Analyser | undefined {
    if (!this.#howler) return undefined;
    const { master } = this;
    const node = new AnalyserNode(master.context, { fftSize, smoothingTimeConstant: 0 });
    master.connect(node);
    return {
      sampleRate: master.context.sampleRate,
      read(wave, decibels) {
        node.getFloatTimeDomainData(wave);
        node.getFloatFrequencyData(decibels);
      },
      close: () => master.disconnect(node),
    };
  }

  destroy(): void {
    for (const clip of this.#clips) clip.release();
    this.#abortController.abort();
    this.#master?.disconnect();
    if (this.#gamepadRequest !== undefined) cancelAnimationFrame(this.#gamepadRequest);
    if (this.#pageSession) this.setSession(this.#pageSession);
  }

  async #open(): Promise<HowlerModule> {
    const howler = await importHowler();
    howler.Howler.volume(); // creates the context
    if (!howler.Howler.ctx) throw new ProsceniumError('unsupported', 'This browser has no Web Audio.');
    this.#howler = howler.Howler;
    const { signal } = this.#abortController;
    // The listeners stay, since a context can be interrupted at any time, and one attempt may not resume it.
    for (const type of GESTURES) addEventListener(type, () => void this.#resume(), { signal, capture: true });
    const onVisibilityChange = (): void => {
      void this.#resume();
      this.#onStateChange();
    };
    document.addEventListener('visibilitychange', onVisibilityChange, { signal });
    await Promise.race([this.#resume(), new Promise((resolve) => setTimeout(resolve, STARTUP_TIMEOUT))]);
    this.#onStateChange();
    return howler;
  }

  async #resume(): Promise<void> {
    const context = this.master.context as AudioContext;
    if (context.state !== 'running' && !document.hidden) await context.resume().catch(() => {});
  }

  /** Unless howler knows that the context runs, it queues each call until it has resumed the context itself. */
  #syncHowlerState(): void {
    if (this.#howler?.ctx.state === 'running') Object.assign(this.#howler, { state: 'running' });
  }

  readonly #onStateChange = (): void => {
    this.#syncHowlerState();
    if (this.#gamepadRequest === undefined) this.#watchGamepads();
    this.onChange?.();
  };

  /** A gamepad press counts as a gesture but raises no event, so gamepads are polled for as long as sound is locked. */
  readonly #watchGamepads = (): void => {
    this.#gamepadRequest = undefined;
    if (this.state !== 'locked' || this.#abortController.signal.aborted) return;
    if (isGamepadPressed()) void this.#resume();
    this.#gamepadRequest = requestAnimationFrame(this.#watchGamepads);
  };
}
