import { messageOf } from '../core/errors.js';
import { badFile } from './file-errors.js';
import { decodeText } from './text.js';

/** Parses JSON in any common text encoding. An error gives the line number, if the runtime reports a position. */
export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  // Some exporters pad with zeros instead of spaces, and DOS tools end a file with Ctrl-Z.
  let end = text.length;
  while (text[end - 1] === '\0' || text[end - 1] === '\x1a') end--;
  try {
    return JSON.parse(text.slice(0, end));
  } catch (error) {
    const offset = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? NaN);
    const place = offset >= 0 ? ` at line ${text.slice(0, offset).split(/\r\n?|\n/).length}` : '';
    throw badFile(`Its JSON is damaged or cut short${place} (${messageOf(error)}).`);
  }
}
