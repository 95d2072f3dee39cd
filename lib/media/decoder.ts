import { oneOf } from '../core/checks.js';
import { badArgument, messageOf, ProsceniumError } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import { AsyncCondition } from '../core/async-condition.js';
import { errandsOf } from '../engine/pending-tasks.js';
import type { PendingTasks } from '../engine/pending-tasks.js';
import type { Owner } from '../engine/owner.js';
import { describeCodec } from '../formats/media/codecs/describe.js';
import type { AudioStream, VideoStream } from '../formats/media/media-info.js';
import type { Samples } from '../platform/audio-stream.js';
import { BrowserDecoder } from '../platform/browser/browser-decoder.js';
import { missingDecoderAdvice, webAudioDecodes, webCodecsDecodes } from '../platform/browser/can-decode.js';
import type { DecodedFrame, MediaDecoder, Packet } from '../platform/decoder-port.js';
import { isDecodable, ownDecoder } from './decoders.js';
import type { DecoderFactory } from './decoders.js';
import { MediaElement, OPEN, PULL } from './element.js';
import type { MediaElementOptions } from './element.js';
import type { StreamReader, Run } from './stream-reader.js';
import type { MediaFormat } from './format.js';
import { pcmDecoder } from './pcm.js';
import { openWebAudioDecoder } from './web-audio-decoder.js';

type Decoded = DecodedFrame | Samples;

/** More packets are put in only while fewer than this many results wait. */
const MAX_WAITING = 2;

function checkDecoded(type: 'audio' | 'video', item: Partial<DecodedFrame & Samples>): void {
  const { time, duration, width = 0, height = 0, pixels, sampleRate = 0, channels } = item ?? {};
  const isWhole =
    type === 'video'
      ? width > 0 && pixels?.length === 4 * width * height
      : sampleRate > 0 && !!channels?.[0] && channels.every(({ length }) => length === channels[0].length);
  const shape = type === 'video' ? 'width, height, pixels' : 'sampleRate, channels';
  if (!isWhole || !Number.isFinite(time! + duration!))
    throw badArgument('What a decoder gives', `{ time, duration, ${shape} }`, item);
}

/** Packets go in on one side while results are taken from the other, since a decoder may need several to give one. */
async function* decode(
  feed: StreamReader<Packet>,
  open: DecoderFactory,
  errands: PendingTasks,
  ...[from, signal]: Parameters<StreamReader['read']>
): AsyncGenerator<Decoded> {
  const { name, config, native } = feed;
  const stream = feed.stream as VideoStream | AudioStream;
  const results = [] as Decoded[];
  const changed = new AsyncCondition();
  const output = (item: Decoded): void => {
    checkDecoded(stream.type, item);
    results.push(item);
    changed.notify();
  };
  const attempt = <T>(work: () => T | Promise<T>): Promise<T> =>
    errands.run(new Promise<T>((resolve) => resolve(work()))).catch((cause: unknown) => {
      const problem = `Its ${describeCodec(stream)} could not be decoded: ${messageOf(cause)}`;
      throw new ProsceniumError('bad-file', `Could not play ${name}. ${problem}`, { cause });
    });
  let decoder: MediaDecoder | undefined = await attempt(() => open({ stream, config, native, output }));
  const close = (): void => {
    const closing = decoder;
    decoder = undefined;
    closing?.close?.();
  };
  const feedIt = async (): Promise<void> => {
    try {
      for await (const packet of feed.read(from, signal)) {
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
    const fed = feedIt().finally(() => void ((isFed = true), changed.notify()));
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

/** WebCodecs, or else Web Audio for sound that it cannot decode. */
const openBrowserDecoder: DecoderFactory = async (setup) => {
  const needsWebAudio = !(await webCodecsDecodes(setup.stream, setup.config)) && webAudioDecodes(setup.stream);
  return needsWebAudio ? openWebAudioDecoder(setup) : new BrowserDecoder(setup);
};

/** Decodes sound or video: with a decoder that the game has registered, or else with the browser's. */
export class Decoder extends MediaElement {
  constructor(owner: Owner, type: 'audio' | 'video', options: MediaElementOptions = {}) {
    oneOf("A decoder's type", type, ['audio', 'video']);
    super(owner, options, { type: `encoded-${type}` }, [{ type }]);
  }

  /** @internal */
  override async [OPEN](_type: MediaFormat['type'], run: Run): Promise<StreamReader<Decoded> | undefined> {
    const feed = await this[PULL]<Packet>(run);
    if (!feed) return undefined;
    const stream = feed.stream as VideoStream | AudioStream;
    if (!(await isDecodable(this, stream, feed.config))) {
      const advice = missingDecoderAdvice(stream);
      const description = `${feed.name} needs a decoder for ${describeCodec(stream)}, and there is none here. ${advice}`;
      return void run.post('missing-decoder', { stream, description });
    }
    const { platform } = this[LIFETIME].context.runtime.ports;
    const standard: DecoderFactory = (setup) => platform.openDecoder?.(setup) ?? openBrowserDecoder(setup);
    const open = ownDecoder(this, stream) ?? pcmDecoder(stream.codec) ?? standard;
    const errands = errandsOf(this);
    const format: MediaFormat =
      stream.type === 'video'
        ? { type: 'video', width: stream.width, height: stream.height }
        : { type: 'audio', sampleRate: stream.sampleRate, channels: stream.channels };
    return { ...feed, format, read: (from, signal) => decode(feed, open, errands, from, signal) };
  }
}
