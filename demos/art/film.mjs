import * as bunny from 'mediabunny';
import { h264Encoder } from './h264.mjs';

const stamp = (seconds) => new Date(Math.round(seconds * 1000)).toISOString().slice(11, 23);

/** `cues` are `[start, end, text]`. */
export const webVtt = (cues) =>
  `WEBVTT\n\n${cues.map(([start, end, text]) => `${stamp(start)} --> ${stamp(end)}\n${text}\n\n`).join('')}`;

/**
 * A Matroska or MP4 file of H.264, uncompressed mono sound and WebVTT.
 *
 * Each of `videos` is `{ width, height, paint }`, where `paint(time)` gives a function from a pixel to its colour. Each of
 * `sounds` is `{ language, wave }`, and each of `subtitles` `{ language, cues }`.
 */
export async function film({ seconds, videos = [], sounds = [], subtitles = [], title, ...options }) {
  const { fps = 12, keyEvery = 1, sampleRate = 16_000, container = 'mkv', streamed = false, from = 0 } = options;
  const format =
    container === 'mp4'
      ? new bunny.Mp4OutputFormat({ fastStart: streamed ? 'fragmented' : 'in-memory' })
      : new bunny.MkvOutputFormat({ appendOnly: streamed });
  const output = new bunny.Output({ format, target: new bunny.BufferTarget() });
  const writers = [];

  for (const { width, height, paint, rotation } of videos) {
    const source = new bunny.EncodedVideoPacketSource('avc');
    const { config, encode } = h264Encoder(width, height);
    output.addVideoTrack(source, { frameRate: fps, rotation });
    writers.push((frame) => {
      const isKey = frame % (keyEvery * fps) === 0;
      const packet = new bunny.EncodedPacket(
        encode(paint(frame / fps), isKey),
        isKey ? 'key' : 'delta',
        frame / fps,
        1 / fps,
      );
      return source.add(packet, { decoderConfig: config });
    });
  }
  for (const { language, name, wave } of sounds) {
    const source = new bunny.EncodedAudioPacketSource('pcm-s16');
    output.addAudioTrack(source, { languageCode: language, name });
    writers.push((frame) => {
      const [first, end] = [frame, frame + 1].map((each) => Math.round((each * sampleRate) / fps));
      const samples = Int16Array.from({ length: end - first }, (_, i) =>
        Math.round(32767 * wave((first + i) / sampleRate)),
      );
      const packet = new bunny.EncodedPacket(
        new Uint8Array(samples.buffer),
        'key',
        first / sampleRate,
        samples.length / sampleRate,
      );
      return source.add(packet, { decoderConfig: { codec: 'pcm-s16', sampleRate, numberOfChannels: 1 } });
    });
  }
  for (const { language, name, cues } of subtitles) {
    const source = new bunny.TextSubtitleSource('webvtt');
    output.addSubtitleTrack(source, { languageCode: language, name });
    writers.push((frame) => frame === 0 && source.add(webVtt(cues)).then(() => source.close()));
  }

  output.setMetadataTags({ title });
  await output.start();
  for (let frame = from * fps; frame < seconds * fps; frame++) for (const write of writers) await write(frame);
  await output.finalize();
  return Buffer.from(output.target.buffer);
}
