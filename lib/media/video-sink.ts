import { integer, vector } from '../core/checks.js';
import { END, LIFETIME, RELEASE } from '../core/lifetime.js';
import { usedAfterEnd } from '../engine/component.js';
import { eachFrame } from '../engine/each-frame.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { checkImageSize } from '../formats/file-errors.js';
import type { Texture } from '../resources/texture.js';
import type { DecodedFrame } from '../platform/decoder-port.js';
import type { MediaElementOptions } from './element.js';
import { EPSILON } from './sink-pump.js';
import type { Clock, SinkWriter } from './sink-pump.js';
import { FACTS, OUTLET } from './pipeline.js';
import type { MediaPipeline } from './pipeline.js';
import { VideoBlitter, seenSize } from './video-blitter.js';
import type { DisplayTransform } from './video-blitter.js';
import { Sink } from './sink.js';

/** What `new VideoSink` takes. */
export interface VideoSinkOptions extends MediaElementOptions {
  /** The `[width, height]` of its texture. Default: the video's, if that is known when the texture is first asked for. */
  size?: ArrayLike<number>;
  /** For a screen that is seen from far off. Default false. */
  mipmaps?: boolean;
}

const DEFAULT_SIZE = [1280, 720];
/** Pictures wait for their time until there are this many seconds or bytes of them, but there is always room for a few. */
const AHEAD = { seconds: 0.4, bytes: 2 ** 26, least: 3 };
/** A decoder that is this many seconds behind stops the clock. Less than that costs only dropped pictures. */
const PATIENCE = 0.25;

/** @internal */
export function checkScreenSize(owner: Owner, size: ArrayLike<number> | undefined): number[] | undefined {
  const { maxTextureSize } = lifetimeOf(owner).context.runtime.ports.device;
  const what = "The size of a video's texture";
  return size && Array.from(vector(what, size, 2), (side) => integer(what, side, 1, maxTextureSize));
}

/** Shows video in a texture. */
export class VideoSink extends Sink {
  readonly #size: number[] | undefined;
  readonly #mipmaps: boolean;
  readonly #stopFrames: () => void;
  #screen: VideoBlitter | undefined;
  #shown: { frame: DecodedFrame; posture: DisplayTransform } | undefined;
  #seen: [number, number] | undefined;

  constructor(pipeline: MediaPipeline, options: VideoSinkOptions = {}) {
    const size = checkScreenSize(pipeline, options.size);
    super(pipeline, options, { type: 'video' });
    this.#size = size;
    this.#mipmaps = options.mipmaps ?? false;
    this.#stopFrames = this[LIFETIME].alive ? eachFrame(this, () => this.#screen?.paint()) : () => {};
  }

  /** For any material or widget. It never changes: a picture of another shape is fitted into it, between black bars. */
  get texture(): Texture {
    if (!this.#screen) {
      if (this[LIFETIME].released) throw usedAfterEnd(this);
      const [width, height] = this.#size ?? this.videoSize ?? DEFAULT_SIZE;
      this.#screen = new VideoBlitter(this[LIFETIME].context.runtime.gpu, width, height, this.#mipmaps);
      this.#screen.show(this.#shown?.frame, this.#shown?.posture ?? {});
    }
    return this.#screen.texture;
  }

  /** The `[width, height]` of the video as it is meant to be seen, once that is known. */
  get videoSize(): [number, number] | undefined {
    return this.pipeline[FACTS].of(`size of ${this.name}`, this.#seen);
  }

  /** @internal */
  override [OUTLET](clock: Clock): SinkWriter<DecodedFrame> {
    const queue: DecodedFrame[] = [];
    const { maxTextureSize } = this[LIFETIME].context.runtime.ports.device;
    let posture: DisplayTransform = {};
    /** After a seek the first picture goes up even if it is a little early, as the first of a file can be. */
    let isFresh = true;
    const isDue = (frame: DecodedFrame | undefined): boolean =>
      !!frame && frame.time <= clock.now + clock.lead + EPSILON;
    const clear = (): void => {
      for (const frame of queue.splice(0)) frame.recycle?.();
      isFresh = true;
    };
    const outlet = {
      patience: PATIENCE,
      open: (feed) => {
        posture = feed?.stream?.type === 'video' ? feed.stream : {};
        const { width, height } = feed?.format.type === 'video' ? feed.format : {};
        this.#seen = width && height ? seenSize({ width, height }, posture) : undefined;
        outlet.patience = feed?.live && !feed.stream ? Infinity : PATIENCE;
        if (!feed) this.#show(undefined);
      },
      take: (frame) => {
        checkImageSize(frame.width, frame.height, maxTextureSize);
        queue.push(frame);
      },
      isFull: () => {
        const last = queue.at(-1);
        if (!last || queue.length < AHEAD.least) return false;
        return last.time > clock.now + AHEAD.seconds * clock.rate || queue.length * last.pixels.length > AHEAD.bytes;
      },
      update: (isShown) => {
        while (isDue(queue[1])) queue.shift()!.recycle?.();
        if (!isShown || !(isDue(queue[0]) || (isFresh && queue.length > 0 && !clock.isRunning))) return;
        this.#show({ frame: queue.shift()!, posture });
        isFresh = false;
      },
      clear,
      close: clear,
    } satisfies SinkWriter<DecodedFrame>;
    return outlet;
  }

  override [END](): void {
    super[END]();
    this.#stopFrames();
  }

  [RELEASE](): void {
    this.#screen?.release();
    this.#shown = undefined;
  }

  #show(next: { frame: DecodedFrame; posture: DisplayTransform } | undefined): void {
    this.#shown?.frame.recycle?.();
    this.#shown = next;
    if (next) this.#seen = seenSize(next.frame, next.posture);
    this.#screen?.show(next?.frame, next?.posture ?? {});
  }
}
