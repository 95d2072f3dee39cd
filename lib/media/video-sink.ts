import { integer, vector } from '../core/checks.js';
import { END, LIFETIME, RELEASE } from '../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import { destroyedError } from '../engine/component.js';
import { eachFrame } from '../engine/each-frame.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { checkImageSize } from '../formats/file-errors.js';
import type { Texture } from '../resources/texture.js';
import type { DecodedFrame } from '../platform/decoder-port.js';
import type { MediaElementOptions } from './element.js';
import { EPSILON } from './sink-pump.js';
import type { Clock, SinkWriter } from './sink-pump.js';
import { RECORDED_STATE, CREATE_WRITER } from './pipeline.js';
import type { MediaPipeline } from './pipeline.js';
import { VideoBlitter, displaySize } from './video-blitter.js';
import type { DisplayTransform } from './video-blitter.js';
import { MediaSink } from './sink.js';

/** The size and mipmaps of the texture that a {@link VideoSink} renders to. */
export interface VideoSinkOptions extends MediaElementOptions {
  /**
   * The `[width, height]` of the texture in pixels, each from 1 to the GPU's limit. If omitted, it is the video's size
   * if that is known when `texture` is first read, and otherwise 1280×720.
   */
  size?: ArrayLike<number>;
  /** Whether to generate mipmaps, for a screen that is seen from a distance. @defaultValue `false` */
  mipmaps?: boolean;
}

const VIDEO_SINK_OPTIONS = ['size', 'mipmaps', 'name'] as const;

const DEFAULT_SIZE = [1280, 720];
/** Frames are queued up to this many seconds or bytes ahead, but there is always space for `minFrames`. */
const READ_AHEAD = { seconds: 0.4, bytes: 2 ** 26, minFrames: 3 };
/** A decoder that is this many seconds behind stops the clock. A smaller lag only drops frames. */
const MAX_LAG = 0.25;

/** @internal */
export function checkTextureSize(owner: Owner, size: ArrayLike<number> | undefined): number[] | undefined {
  const { maxTextureSize } = lifetimeOf(owner).context.runtime.ports.device;
  const what = "The size of a video's texture";
  return size && Array.from(vector(what, size, 2), (side) => integer(what, side, 1, maxTextureSize));
}

/**
 * A sink that renders video frames to a texture, for a material or a widget.
 *
 * @example
 * ```ts
 * const sink = demuxer.link(new Decoder(pipeline, 'video')).link(new VideoSink(pipeline, { size: [640, 360] }));
 * const screen = new Material({ colorMap: sink.texture, unlit: true });
 * ```
 */
export class VideoSink extends MediaSink {
  /** The names of the constructor's options. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = VIDEO_SINK_OPTIONS;

  readonly #size: number[] | undefined;
  readonly #mipmaps: boolean;
  readonly #stopFrames: () => void;
  #blitter: VideoBlitter | undefined;
  #shown: { frame: DecodedFrame; transform: DisplayTransform } | undefined;
  #displaySize: [number, number] | undefined;

  /**
   * Creates the sink, with no input. Link a video decoder or a video `AppSource` to it.
   *
   * @param pipeline - The pipeline that owns and runs the sink.
   * @param options - The size and mipmaps of the texture.
   * @throws {@link ProsceniumError} `bad-argument` if `pipeline` is not a pipeline, or an option is invalid.
   */
  constructor(pipeline: MediaPipeline, options: VideoSinkOptions = {}) {
    checkConstructorOptions(new.target, options, VIDEO_SINK_OPTIONS, pipeline);
    const size = checkTextureSize(pipeline, options.size);
    super(pipeline, options, { type: 'video' });
    this.#size = size;
    this.#mipmaps = options.mipmaps ?? false;
    this.#stopFrames = this[LIFETIME].alive ? eachFrame(this, () => this.#blitter?.updateTextures()) : () => {};
  }

  /**
   * The video texture, which is created when it is first read and is never replaced or resized. A frame of another
   * shape is letterboxed. A first read after the sink has been released throws `destroyed`.
   */
  get texture(): Texture {
    if (!this.#blitter) {
      if (this[LIFETIME].released) throw destroyedError(this);
      const [width, height] = this.#size ?? this.videoSize ?? DEFAULT_SIZE;
      this.#blitter = new VideoBlitter(this[LIFETIME].context.runtime.gpu, width, height, this.#mipmaps);
      this.#blitter.show(this.#shown?.frame, this.#shown?.transform ?? {});
    }
    return this.#blitter.texture;
  }

  /** The display `[width, height]` of the video in pixels, or `undefined` until it is known. */
  get videoSize(): [number, number] | undefined {
    return this.pipeline[RECORDED_STATE].sample(`size of ${this.name}`, this.#displaySize);
  }

  /** @internal */
  override [CREATE_WRITER](clock: Clock): SinkWriter<DecodedFrame> {
    const queue: DecodedFrame[] = [];
    const { maxTextureSize } = this[LIFETIME].context.runtime.ports.device;
    let transform: DisplayTransform = {};
    /** After a seek the first frame is shown even if it is slightly early, as the first frame of a file can be. */
    let isFresh = true;
    const isDue = (frame: DecodedFrame | undefined): boolean =>
      !!frame && frame.time <= clock.now + clock.lead + EPSILON;
    const clear = (): void => {
      for (const frame of queue.splice(0)) frame.recycle?.();
      isFresh = true;
    };
    const writer = {
      maxLag: MAX_LAG,
      open: (reader) => {
        transform = reader?.stream?.type === 'video' ? reader.stream : {};
        const { width, height } = reader?.format.type === 'video' ? reader.format : {};
        this.#displaySize = width && height ? displaySize({ width, height }, transform) : undefined;
        writer.maxLag = reader?.live && !reader.stream ? Infinity : MAX_LAG;
        if (!reader) this.#show(undefined);
      },
      write: (frame) => {
        checkImageSize(frame.width, frame.height, maxTextureSize);
        queue.push(frame);
      },
      isFull: () => {
        const last = queue.at(-1);
        if (!last || queue.length < READ_AHEAD.minFrames) return false;
        return (
          last.time > clock.now + READ_AHEAD.seconds * clock.rate ||
          queue.length * last.pixels.length > READ_AHEAD.bytes
        );
      },
      update: (shouldPresent) => {
        while (isDue(queue[1])) queue.shift()!.recycle?.();
        if (!shouldPresent || !(isDue(queue[0]) || (isFresh && queue.length > 0 && !clock.isRunning))) return;
        this.#show({ frame: queue.shift()!, transform });
        isFresh = false;
      },
      clear,
      close: clear,
    } satisfies SinkWriter<DecodedFrame>;
    return writer;
  }

  override [END](): void {
    super[END]();
    this.#stopFrames();
  }

  [RELEASE](): void {
    this.#blitter?.release();
    this.#shown = undefined;
  }

  #show(next: { frame: DecodedFrame; transform: DisplayTransform } | undefined): void {
    this.#shown?.frame.recycle?.();
    this.#shown = next;
    if (next) this.#displaySize = displaySize(next.frame, next.transform);
    this.#blitter?.show(next?.frame, next?.transform ?? {});
  }
}
