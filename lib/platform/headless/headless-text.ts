import { ProsceniumError } from '../../core/errors.js';
import type { GlyphImage, GlyphRequest, TextPort } from '../text-port.js';

// Ranges, not Unicode's properties, since those change with each version of Node.
/** Combining marks, joiners, direction marks, variation selectors, skin tones, tags, and whatever follows a joiner. */
const NO_WIDTH =
  /\u200d.?|[\u0300-\u036f]|[\u064b-\u065f]|[\u200b-\u200f]|[\ufe00-\ufe0f]|[\u{1f3fb}-\u{1f3ff}]|[\u{e0000}-\u{e01ef}]/gu;
/** East Asian scripts and emoji. A flag is two letters of half the width. */
const WIDE = /[\u2600-\u27bf\u2e80-\ud7af\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{3ffff}]/u;
/** The first bytes of TrueType, OpenType, a collection, WOFF and WOFF2. */
const FONT_TAGS = ['\0\x01\0\0', 'true', 'OTTO', 'ttcf', 'wOFF', 'wOF2'];

/** Fontless text that measures the same on every machine: a character is 0.55 em wide, and a wide character 1 em. */
export class HeadlessText implements TextPort {
  readonly version = 0;

  measure(text: string): number {
    return [...text.replace(NO_WIDTH, '')].reduce((sum, character) => sum + (WIDE.test(character) ? 100 : 55), 0) / 100;
  }

  draw({ text, size, margin }: GlyphRequest): GlyphImage {
    const width = Math.ceil(this.measure(text) * size) + 2 * margin;
    const height = size + 2 * margin;
    return { left: -margin, top: -Math.ceil(0.8 * size) - margin, width, height };
  }

  addFont(_family: string, bytes: Uint8Array): Promise<() => void> {
    return FONT_TAGS.includes(String.fromCharCode(...bytes.subarray(0, 4)))
      ? Promise.resolve(() => {})
      : Promise.reject(new ProsceniumError('bad-file', 'it has no font file signature'));
  }
}
