import { oneOf } from '../core/checks.js';
import { badArgument, messageOf, ProsceniumError } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import { AsyncCondition } from '../core/async-condition.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import { pendingTasksOf } from '../engine/pending-tasks.js';
import type { PendingTasks } from '../engine/pending-tasks.js';
import type { Owner } from '../engine/owner.js';
import { describeCodec } from '../formats/media/codecs/describe.js';
import type { AudioStream, VideoStream } from '../formats/media/media-info.js';
import type { Samples } from '../platform/audio-stream.js';
import { BrowserDecoder } from '../platform/browser/browser-decoder.js';
import { missingDecoderAdvice, webAudioDecodes, webCodecsDecodes } from '../platform/browser/can-decode.js';
import type { DecodedFrame, MediaDecoder, Packet } from '../platform/decoder-port.js';
import { isDecodable, registeredDecoder } from './decoders.js';
import type { DecoderFactory } from './decoders.js';
import { MEDIA_ELEMENT_OPTIONS, MediaElement, OPEN, PULL } from './element.js';
import type { MediaElementOptions } from './element.js';
import type { StreamReader, PlaybackSession } from './stream-reader.js';
import type { MediaFormat } from './format.js';
import { pcmDecoder } from './pcm.js';
import { openWebAudioDecoder } from './web-audio-decoder.js';

type Decoded = DecodedFrame | Samples;

/** More packets are fed to the decoder only while fewer than this many results are waiting. */
const MAX_WAITING = 2;

function checkDecoded(type: 'audio' | 'video', item: Partial<DecodedFrame & Samples>): void {
  const { time, duration, width = 0, height = 0, pixels, sampleRate = 0, channels } = item ?? {};
  const isValid =
    type === 'video'
      ? width > 0 && pixels?.length === 4 * width * height
      : sampleRate > 0 && !!channels?.[0] && channels.every(({ length }) => length === channels[0].length);
  const shape = type === 'video' ? 'width, height, pixels' : 'sampleRate, channels';
  if (!isValid || !Number.isFinite(time! + duration!))
    throw badArgument("A decoder's output", `{ time, duration, ${shape} }`, item);
}

/** Feeds packets and yields results concurrently, because a decoder may need several packets to output one result. */
async function* decode(
  reader: StreamReader<Packet>,
  open: DecoderFactory,
  pendingTasks: PendingTasks,
  ...[from, signal]: Parameters<StreamReader['read']>
): AsyncGenerator<Decoded> {
  const { name, config, native } = reader;
  const stream = reader.stream as VideoStream | AudioStream;
  const results = [] as Decoded[];
  const changed = new AsyncCondition();
  const output = (item: Decoded): void => {
    checkDecoded(stream.type, item);
    results.push(item);
    changed.notify();
  };
  const attempt = <T>(work: () => T | Promise<T>): Promise<T> =>
    pendingTasks.track(new Promise<T>((resolve) => resolve(work()))).catch((cause: unknown) => {
      const problem = `Its ${describeCodec(stream)} could not be decoded: ${messageOf(cause)}`;
      throw new ProsceniumError('bad-file', `Could not play ${name}. ${problem}`, { cause });
    });
  let decoder: MediaDecoder | undefined = await attempt(() => open({ stream, config, native, output }));
  const close = (): void => {
    const closing = decoder;
    decoder = undefined;
    closing?.close?.();
  };
  const feedPackets = async (): Promise<void> => {
    try {
      for await (const packet of reader.read(from, signal)) {
        await changed.until(() => results.length < MAX_WAITING, signal);
        await attempt(() => decoder?.decode(packet));
      }
    } finally {
      await attempt(() => decoder?.flush?.());
    }
  };
  signal.addEventListener('abort', close);
  try {
    signal.throwIfAborted();
    let isFed = false;
    const fed = feedPackets().finally(() => {
      isFed = true;
      changed.notify();
    });
    fed.catch(() => {});
    for (;;) {
      await changed.until(() => results.length > 0 || isFed, signal);
      if (results.length === 0) return await fed;
      const item = results.shift()!;
      changed.notify();
      yield item;
    }
  } finally {
    signal.removeEventListener('abort', close);
    close();
  }
}

/** Opens a WebCodecs decoder, or a Web Audio decoder for audio that WebCodecs does not support. */
const openBrowserDecoder: DecoderFactory = async (setup) => {
  const needsWebAudio = !(await webCodecsDecodes(setup.stream, setup.config)) && webAudioDecodes(setup.stream);
  return needsWebAudio ? openWebAudioDecoder(setup) : new BrowserDecoder(setup);
};

/**
 * A pipeline element that decodes audio or video packets. It uses a decoder from {@link registerDecoder} if there is
 * one. Otherwise it decodes PCM itself, and other codecs with WebCodecs, or with Web Audio as a fallback for audio.
 *
 * @example
 * ```ts
 * demuxer.link(new Decoder(pipeline, 'video')).link(new VideoSink(pipeline));
 * ```
 */
export class Decoder extends MediaElement {
  /** The names of the constructor's options. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = MEDIA_ELEMENT_OPTIONS;

  /**
   * Creates the decoder, with no links. The codec is chosen when the pipeline opens the file.
   *
   * @param owner - The owner, usually the pipeline. The decoder is destroyed with it.
   * @param type - The type of stream to decode.
   * @param options - The element's name.
   * @throws {@link ProsceniumError} `bad-argument` if `type` or the name is invalid.
   */
  constructor(owner: Owner, type: 'audio' | 'video', options: MediaElementOptions = {}) {
    checkConstructorOptions(new.target, options, MEDIA_ELEMENT_OPTIONS, owner);
    oneOf("A decoder's type", type, ['audio', 'video']);
    super(owner, options, { type: `encoded-${type}` }, [{ type }]);
  }

  /** @internal */
  override async [OPEN](
    _type: MediaFormat['type'],
    session: PlaybackSession,
  ): Promise<StreamReader<Decoded> | undefined> {
    const reader = await this[PULL]<Packet>(session);
    if (!reader) return undefined;
    const stream = reader.stream as VideoStream | AudioStream;
    if (!(await isDecodable(this, stream, reader.config))) {
      const advice = missingDecoderAdvice(stream);
      const description = `${reader.name} needs a decoder for ${describeCodec(stream)}, and there is none here. ${advice}`;
      session.post('missing-decoder', { stream, description });
      return undefined;
    }
    const { platform } = this[LIFETIME].context.runtime.ports;
    const standard: DecoderFactory = (setup) => platform.openDecoder?.(setup) ?? openBrowserDecoder(setup);
    const open = registeredDecoder(this, stream) ?? pcmDecoder(stream.codec) ?? standard;
    const pendingTasks = pendingTasksOf(this);
    const format: MediaFormat =
      stream.type === 'video'
        ? { type: 'video', width: stream.width, height: stream.height }
        : { type: 'audio', sampleRate: stream.sampleRate, channels: stream.channels };
    return { ...reader, format, read: (from, signal) => decode(reader, open, pendingTasks, from, signal) };
  }
}
