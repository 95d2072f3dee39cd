import { hasMagic } from './text.js';

/** The audio formats that `loadSound` recognizes by content. */
export type AudioFormat = 'wav' | 'ogg' | 'flac' | 'mp3' | 'aac' | 'mp4' | 'webm';

const EXTENSIONS: Readonly<Record<string, AudioFormat | undefined>> = {
  wav: 'wav',
  ogg: 'ogg',
  oga: 'ogg',
  opus: 'ogg',
  flac: 'flac',
  mp3: 'mp3',
  aac: 'aac',
  m4a: 'mp4',
  mp4: 'mp4',
  webm: 'webm',
  weba: 'webm',
};

/** Returns the container that a file's name suggests. It is used only to choose which file to download. */
export function guessAudioFormat(path: string): AudioFormat | undefined {
  const extension = path.slice(path.lastIndexOf('.') + 1).toLowerCase();
  return Object.hasOwn(EXTENSIONS, extension) ? EXTENSIONS[extension] : undefined;
}

/** Returns the container of an audio file, detected from its first bytes and never from its name. */
export function readAudioFormat(bytes: Uint8Array): AudioFormat | undefined {
  if (hasMagic(bytes, 'WAVE', 8)) return 'wav';
  if (hasMagic(bytes, 'OggS')) return 'ogg';
  if (hasMagic(bytes, 'fLaC')) return 'flac';
  if (hasMagic(bytes, 'ID3')) return 'mp3';
  if (hasMagic(bytes, 'ftyp', 4)) return 'mp4';
  if (hasMagic(bytes, '\x1a\x45\xdf\xa3')) return 'webm';
  // A bare frame: eleven set bits, then a layer field that is zero for AAC.
  if (bytes[0] === 0xff && bytes[1] >= 0xe0) return bytes[1] & 0b110 ? 'mp3' : 'aac';
  return undefined;
}
