// Media files written by mediabunny's muxers, which share no code with what reads them. Their packets are filler.
import * as B from 'mediabunny';

const hex = (text) => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'));

const FORMATS = {
  mp4: () => new B.Mp4OutputFormat({ fastStart: 'in-memory' }),
  'mp4, header last': () => new B.Mp4OutputFormat({ fastStart: false }),
  'mp4, fragmented': () => new B.Mp4OutputFormat({ fastStart: 'fragmented' }),
  mov: () => new B.MovOutputFormat(),
  webm: () => new B.WebMOutputFormat(),
  'webm, live': () => new B.WebMOutputFormat({ appendOnly: true }),
  matroska: () => new B.MkvOutputFormat(),
  ogg: () => new B.OggOutputFormat(),
  mp3: () => new B.Mp3OutputFormat(),
  adts: () => new B.AdtsOutputFormat(),
  wav: () => new B.WavOutputFormat(),
};

/** `start` is how each packet begins. */
const VIDEO = {
  avc: { codec: 'avc1.64001f', description: hex('01 64 00 1f ff e0 00'), start: hex('00000001 65') },
  hevc: { codec: 'hvc1.1.6.L93.90', description: hex('01 01 60000000 900000000000 5d f000 fc fd f8 f8 0000 0f 00') },
  vp9: { codec: 'vp09.02.10.10', start: hex('92 498342 00') },
  av1: { codec: 'av01.0.05M.10' },
};
const AUDIO = {
  aac: { codec: 'mp4a.40.2', description: hex('1190'), samples: 1024, size: 200 },
  opus: {
    codec: 'opus',
    description: hex('4f70757348656164 01 02 0000 80bb0000 0000 00'),
    start: hex('fc'),
    samples: 960,
    size: 160,
  },
  mp3: { codec: 'mp3', start: hex('fffb9400'), samples: 1152, size: 384 },
  'pcm-s16': { codec: 'pcm-s16', samples: 480, size: 1920 },
};

function packet({ start = [] }, size, isKey, time, duration) {
  const bytes = new Uint8Array(size).fill(7);
  bytes.set(start);
  return new B.EncodedPacket(bytes, isKey ? 'key' : 'delta', time, duration);
}

/**
 * A file whose video is 64 × 48 at 25 frames a second, with a key frame each second, and whose sound is stereo at 48 kHz.
 * `audio` has a track for each of `languages`, and `subtitles` is WebVTT.
 */
export async function mux(
  kind,
  { video, audio, subtitles, seconds = 2, frameSize = 40, languages = ['und'], rotation, tags } = {},
) {
  const output = new B.Output({ format: FORMATS[kind](), target: new B.BufferTarget() });
  const pictures = video && new B.EncodedVideoPacketSource(video);
  const sounds = audio ? languages.map(() => new B.EncodedAudioPacketSource(audio)) : [];
  const words = subtitles && new B.TextSubtitleSource('webvtt');
  if (pictures) output.addVideoTrack(pictures, { frameRate: 25, rotation });
  sounds.forEach((sound, i) => output.addAudioTrack(sound, { languageCode: languages[i] }));
  if (words) output.addSubtitleTrack(words, { languageCode: 'fra' });
  if (tags) output.setMetadataTags(tags);
  await output.start();
  await words?.add(subtitles);
  words?.close();

  const shown = VIDEO[video];
  const heard = AUDIO[audio];
  const picture = { codec: shown?.codec, description: shown?.description, codedWidth: 64, codedHeight: 48 };
  const sound = { codec: heard?.codec, description: heard?.description, sampleRate: 48000, numberOfChannels: 2 };
  for (let frame = 0, samples = 0; frame < 25 * seconds; frame++) {
    await pictures?.add(packet(shown, frameSize, frame % 25 === 0, frame / 25, 1 / 25), { decoderConfig: picture });
    for (; heard && samples < 1920 * (frame + 1); samples += heard.samples) {
      const next = packet(heard, heard.size, true, samples / 48000, heard.samples / 48000);
      for (const each of sounds) await each.add(next, { decoderConfig: sound });
    }
  }
  await output.finalize();
  return new Uint8Array(output.target.buffer);
}
