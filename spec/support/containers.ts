// Media files laid out by hand from their specifications, for cases that no available muxer writes.

/** Bytes from numbers, text (a byte to a character), bytes, and lists of those. */
export const bytes = (...parts) =>
  new Uint8Array(
    Buffer.concat(
      parts
        .flat(9)
        .map((part) =>
          typeof part === 'string'
            ? Buffer.from(part, 'latin1')
            : Buffer.from(typeof part === 'number' ? [part] : part),
        ),
    ),
  );
export const hex = (text) => bytes(Buffer.from(text.replaceAll(' ', ''), 'hex'));
export const utf8 = (text) => bytes(Buffer.from(text));
export const big = (length, value) => hex(value.toString(16).padStart(2 * length, '0'));
export const little = (length, value) => big(length, value).reverse();
const zeros = (length) => new Uint8Array(length);
const sized =
  (make) =>
  (name, ...parts) =>
    make(name, bytes(parts));

export const box = sized((type, body) => bytes(big(4, 8 + body.length), type, body));
export const element = sized((id, body) => bytes(hex(id), big(4, 2 ** 28 + body.length), body));
export const chunk = sized((id, body) => bytes(id, little(4, body.length), body, zeros(body.length % 2)));
const words = (...values) => values.map((value) => big(4, value));

/** An MP4 track of timed text, with a sample each second, whose data starts at `offset`. */
function textTrack(id, samples, offset, ...more) {
  const table = [
    box('stsd', words(0, 1), box('tx3g', zeros(38))),
    box('stts', words(0, 1, samples.length, 1000)),
    box('stsc', words(0, 1, 1, samples.length, 1)),
    box('stsz', words(0, 0, samples.length, ...samples.map(({ length }) => length))),
    box('stco', words(0, 1, offset)),
  ];
  const media = [
    box('mdhd', words(0, 0, 0, 1000, 1000 * samples.length), hex('10b5 0000')),
    box('hdlr', words(0, 0), 'sbtl', zeros(13)),
  ];
  return box(
    'trak',
    box('tkhd', words(1, 0, 0, id), zeros(68)),
    more,
    box('mdia', media, box('minf', box('stbl', table))),
  );
}

/** An MP4 with German subtitles that wait half a second by an edit list, and with a track of chapters. */
export function timedTextMp4(lines, chapters) {
  const [cues, titles] = [lines, chapters].map((texts) =>
    texts.map((text) => bytes(big(2, utf8(text).length), utf8(text))),
  );
  const edits = box('edts', box('elst', words(0, 2, 300, 2 ** 32 - 1, 65536, 600 * lines.length, 0, 65536)));
  return bytes(
    box('ftyp', 'isom', words(0)),
    box('mdat', cues, titles),
    box(
      'moov',
      box('mvhd', words(0, 0, 0, 600, 600 * lines.length + 300), zeros(80)),
      textTrack(7, cues, 24, edits, box('tref', box('chap', words(8)))),
      textTrack(8, titles, 24 + bytes(cues).length),
    ),
  );
}

const UNKNOWN_SIZE = hex('01ffffffffffffff');

/** A Matroska file as it is streamed, with no sizes or index, and a cluster for each `[milliseconds, duration, text]`. */
export function subtitledMatroska(codecId, cues, { track = [], before = [] } = {}) {
  const cluster = ([time, duration, text]) => [
    [hex('1f43b675'), UNKNOWN_SIZE, element('e7', big(4, time))],
    element(
      'a0',
      element('a1', hex('83 0000 00'), typeof text === 'string' ? utf8(text) : text),
      element('9b', big(2, duration)),
    ),
  ];
  return bytes(
    element('1a45dfa3', element('4282', 'matroska')),
    [hex('18538067'), UNKNOWN_SIZE],
    element('1654ae6b', element('ae', element('d7', 3), element('83', 17), element('86', codecId), track)),
    before,
    cues.map(cluster),
  );
}

const sevenBits = (value) => [21, 14, 7, 0].map((shift) => (value >> shift) & 127);

/** ID3 version 2 frames, from `[id, ...content]`, and a whole tag of them. */
export const id3Frames = (version, frames) =>
  frames.map(([id, ...parts]) => {
    const { length } = bytes(parts);
    return [id, { 2: big(3, length), 3: [big(4, length), 0, 0], 4: [sevenBits(length), 0, 0] }[version], parts];
  });
export function id3(version, frames) {
  const body = bytes(id3Frames(version, frames), zeros(20));
  return bytes('ID3', version, 0, 0, sevenBits(body.length), body);
}

/** MP3 frames of 24 ms at 48 kHz, each of the kilobits a second that `rateOf(index)` gives: 64, 128 or 320. */
export const mp3Frames = (count, rateOf = () => 128) =>
  bytes(
    Array.from({ length: count }, (_, i) => [
      hex('fffb'),
      { 64: 0x54, 128: 0x94, 320: 0xe4 }[rateOf(i)],
      zeros(3 * rateOf(i) - 3),
    ]),
  );

export const comments = (...entries) =>
  bytes(
    little(4, 1),
    'v',
    little(4, entries.length),
    entries.map((entry) => [little(4, utf8(entry).length), utf8(entry)]),
  );

/** The stream information of 132,300 samples of FLAC: 44.1 kHz, six channels and 24 bits. */
export const FLAC_INFO = bytes(hex('1000 1000 000000 000000 0ac44b70 000204cc'), zeros(16));
export const flacBlock = sized((type, body) => bytes(type, big(3, body.length), body));

/** The pages of an Ogg stream, from `[granule, packet]`. A long packet goes on to further pages. */
export function ogg(serial, packets) {
  const pages = packets.flatMap(([granule, packet], index) => {
    const lacing = [...Array(Math.floor(packet.length / 255)).fill(255), packet.length % 255];
    return Array.from({ length: Math.ceil(lacing.length / 255) }, (_, i) => {
      const own = lacing.slice(255 * i, 255 * (i + 1));
      const position = own.at(-1) === 255 ? hex('ffffffffffffffff') : little(8, granule);
      const header = ['OggS', 0, index === 0 ? 2 : Math.min(i, 1), position, little(4, serial), zeros(8)];
      return [header, own.length, own, packet.subarray(65025 * i, 65025 * (i + 1))];
    });
  });
  return bytes(pages);
}

export const wave = (...chunks) => chunk('RIFF', 'WAVE', chunks);
export const waveFormat = (tag, channels, rate, bits, ...more) => {
  const block = (channels * bits) / 8;
  return chunk(
    'fmt ',
    little(2, tag),
    little(2, channels),
    little(4, rate),
    little(4, rate * block),
    little(2, block),
    little(2, bits),
    more,
  );
};

/** A file as a stream that cannot seek. `pulled` counts what has been taken from it. */
export function trickle(file, step = 64) {
  const stream = {
    pulled: 0,
    pull: async () => (stream.pulled < file.length ? file.subarray(stream.pulled, (stream.pulled += step)) : undefined),
  };
  return stream;
}

/** A Blob that counts the bytes that are read from it. */
export class CountingBlob extends Blob {
  read = 0;

  slice(start, end) {
    this.read += end - start;
    return super.slice(start, end);
  }
}
