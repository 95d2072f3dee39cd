import { ProsceniumError } from '../../core/errors.js';
import type { AudioFormat } from '../../formats/audio-header.js';
import type { Analyser, AudioClip, AudioOutput, AudioSessionType, AudioState, Voice } from '../audio-output.js';
import { decode, HowlerVoice } from './howler-clip.js';

type HowlerModule = typeof import('howler');

/** Whichever of these a browser counts as leave to make sound. */
const GESTURES = ['pointerdown', 'pointerup', 'touchend', 'click', 'keydown'];
/** How long a context that is allowed to start may take to, in milliseconds. */
const START_UP = 200;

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

/** Importing howler makes globals, so it waits for the first sound. */
async function importHowler(): Promise<HowlerModule> {
  const imported: HowlerModule & { default?: HowlerModule } = await import('howler');
  const howler = imported.default ?? imported;
  // Left on, one suspends the context under nodes that are not howler's, and the other replaces it unless it is 44.1 kHz.
  howler.Howler.autoSuspend = howler.Howler.autoUnlock = false;
  return howler;
}

/** Audio through howler and the Web Audio API. */
export class BrowserAudio implements AudioOutput {
  onChange: (() => void) | undefined;
  readonly #clips = new Set<AudioClip>();
  readonly #listening = new AbortController();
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
    return document.hidden ? 'hidden' : this.#howler?.ctx.state === 'running' ? 'running' : 'locked';
  }

  /** @internal What all of this engine's sound goes through. It follows howler to a new context, if the page makes one. */
  get master(): GainNode {
    const howler = this.#howler!;
    if (this.#master?.context === howler.ctx) return this.#master;
    howler.ctx.addEventListener('statechange', this.#changed, this.#listening);
    (this.#master = new GainNode(howler.ctx)).connect(howler.masterGain);
    return this.#master;
  }

  /** @internal */
  open(): Promise<HowlerModule> {
    return (this.#opening ??= this.#open().catch((error: unknown) => {
      this.#opening = undefined;
      throw error;
    }));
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
        this.#tellHowler();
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
    this.#listening.abort();
    this.#master?.disconnect();
    if (this.#gamepadRequest !== undefined) cancelAnimationFrame(this.#gamepadRequest);
    if (this.#pageSession) this.setSession(this.#pageSession);
  }

  async #open(): Promise<HowlerModule> {
    const howler = await importHowler();
    howler.Howler.volume(); // makes the context
    if (!howler.Howler.ctx) throw new ProsceniumError('unsupported', 'This browser has no Web Audio.');
    this.#howler = howler.Howler;
    const { signal } = this.#listening;
    // They stay for good, since a context can be interrupted at any time, and one try may not bring it back.
    for (const type of GESTURES) addEventListener(type, () => void this.#resume(), { signal, capture: true });
    document.addEventListener('visibilitychange', () => (void this.#resume(), this.#changed()), { signal });
    await Promise.race([this.#resume(), new Promise((resolve) => setTimeout(resolve, START_UP))]);
    this.#changed();
    return howler;
  }

  async #resume(): Promise<void> {
    const context = this.master.context as AudioContext;
    if (context.state !== 'running' && !document.hidden) await context.resume().catch(() => {});
  }

  /** Unless howler knows that the context runs, it queues each call until it has resumed the context itself. */
  #tellHowler(): void {
    if (this.#howler?.ctx.state === 'running') Object.assign(this.#howler, { state: 'running' });
  }

  readonly #changed = (): void => {
    this.#tellHowler();
    if (this.#gamepadRequest === undefined) this.#watchGamepads();
    this.onChange?.();
  };

  /** A gamepad press counts as a gesture but raises no event, so gamepads are polled for as long as sound is locked. */
  readonly #watchGamepads = (): void => {
    this.#gamepadRequest = undefined;
    if (this.state !== 'locked' || this.#listening.signal.aborted) return;
    if (isGamepadPressed()) void this.#resume();
    this.#gamepadRequest = requestAnimationFrame(this.#watchGamepads);
  };
}
