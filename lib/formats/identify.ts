import { ProsceniumError } from '../core/errors.js';
import { badFile } from './file-errors.js';
import { imageFormatOf } from './images/header.js';
import type { ModelFormat } from './model-data.js';
import { decodeText, hasMagic } from './text.js';

/** How many bytes are examined. This is far longer than any real file's opening comments. */
const LOOK_AHEAD = 1 << 18;

/** The signatures of unsupported formats, so that an error can say what a file is. */
const UNSUPPORTED_FORMATS: [name: string, start: RegExp][] = [
  ['an FBX file', /^(Kaydara FBX|; FBX)/],
  ['a Blender file. `proscenium import` converts one', /^BLENDER/],
  ['a COLLADA file', /^\s*(<\?xml[^>]*>\s*)?<COLLADA/],
  ['a PLY file', /^ply\s/],
  ['an STL file', /^\s*solid\s/],
  ['a USD file', /^(#usda|PXR-USDC)/],
  ['a ZIP archive', /^PK\p{Cc}{2}/u],
];

const FIRST_STATEMENT = /^[^\S\r\n]*([^\s#;/].*)/m;
const OBJ_STATEMENT = /^[^\S\r\n]*(v[tn]?[^\S\r\n]+[-+.,\d]|(mtllib|usemtl)\s)/im;

/** Returns the format of a model, detected from its content and never from its name, or `undefined` if unknown. */
export function modelFormatOf(bytes: Uint8Array): ModelFormat | undefined {
  if (hasMagic(bytes, 'glTF')) return 'gltf';
  if (imageFormatOf(bytes)) return undefined;
  const start = decodeText(bytes.subarray(0, LOOK_AHEAD));
  const first = FIRST_STATEMENT.exec(start)?.[1] ?? '';
  if (first.startsWith('{')) return 'gltf';
  if (/^(version\s+\d|nodes\s*$)/i.test(first)) return 'smd';
  return OBJ_STATEMENT.test(start) ? 'obj' : undefined;
}

/** Returns the error for bytes that `modelFormatOf` does not recognize. */
export function notAModel(bytes: Uint8Array): ProsceniumError {
  const start = decodeText(bytes.subarray(0, 1024));
  if (bytes.length <= 1024 && start.trim() === '') return badFile('It is empty.');
  const other = imageFormatOf(bytes)
    ? 'an image, for loadTexture'
    : UNSUPPORTED_FORMATS.find(([, pattern]) => pattern.test(start))?.[0];
  const known = 'Models are read from glTF, GLB, OBJ and SMD.';
  return other
    ? new ProsceniumError('unsupported', `It is ${other}. ${known}`)
    : badFile(`It is not in a known format. ${known}`);
}
