import { messageOf, ProsceniumError, show } from '../../base/errors.js';
import type { Resource } from '../model-data.js';
import { decodeText, spells, viewOf } from '../text.js';
import { malformed } from './schema.js';
import type { Gltf } from './schema.js';

/** What a file may list as required. Lights are among them because a `Mesh` never makes a file's lights. */
const EXTENSIONS = [
  'EXT_mesh_gpu_instancing',
  'EXT_texture_webp',
  'KHR_lights_punctual',
  'KHR_materials_emissive_strength',
  'KHR_materials_pbrSpecularGlossiness',
  'KHR_materials_unlit',
  'KHR_mesh_quantization',
  'KHR_texture_transform',
];

export interface GltfFile {
  json: Gltf;
  /** Where each buffer's bytes are. `undefined` for a buffer with no source, which nothing may read. */
  buffers: (Resource | undefined)[];
}

/** The JSON and binary chunks of a GLB (glTF 2.0, section 4.4). */
function splitGlb(bytes: Uint8Array): { text?: Uint8Array; binary?: Uint8Array } {
  const view = viewOf(bytes);
  const size = bytes.length < 12 ? 12 : view.getUint32(8, true);
  if (size > bytes.length) throw malformed(`It is cut short: ${bytes.length} of ${size} bytes are there.`);
  const version = view.getUint32(4, true);
  if (version !== 2) throw new ProsceniumError('unsupported', `It is GLB version ${version}. Convert it to glTF 2.0.`);
  const chunks: { text?: Uint8Array; binary?: Uint8Array } = {};
  for (let at = 12, end: number; at + 8 <= size; at = end) {
    end = at + 8 + view.getUint32(at, true);
    if (end > size) throw malformed('One of its chunks runs past the end of the file.');
    if (spells(bytes, 'JSON', at + 4)) chunks.text ??= bytes.subarray(at + 8, end);
    if (spells(bytes, 'BIN\0', at + 4)) chunks.binary ??= bytes.subarray(at + 8, end);
  }
  return chunks;
}

/** The bytes of a data URI; any other URI is returned as it is. */
export function resourceOf(uri: string): Resource {
  const header = /^data:[^,]*,/i.exec(uri)?.[0];
  if (!header) return uri;
  const unescaped = uri
    .slice(header.length)
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const text = /;base64,$/i.test(header) ? atob(unescaped) : unescaped;
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function parseJson(bytes: Uint8Array | undefined): Gltf | null {
  if (!bytes?.length) throw malformed('It is empty.');
  try {
    // Some exporters pad with zeros and not spaces, and DOS tools end a file with Ctrl-Z.
    const text = decodeText(bytes);
    let end = text.length;
    while (text[end - 1] === '\0' || text[end - 1] === '\x1a') end--;
    return JSON.parse(text.slice(0, end)) as Gltf | null;
  } catch (error) {
    throw malformed(`It is neither GLB nor valid glTF JSON (${messageOf(error)}).`);
  }
}

/** Opens a .gltf or a .glb, told apart by content, and refuses at once what cannot be read. */
export function openGltf(bytes: Uint8Array): GltfFile {
  const { text, binary } = spells(bytes, 'glTF') ? splitGlb(bytes) : { text: bytes, binary: undefined };
  const json = parseJson(text);
  const version = json?.asset?.version;
  if (!json || version === undefined) throw malformed('It is JSON, but has no "asset.version", so it is not glTF.');
  if (parseInt(version) !== 2) {
    throw new ProsceniumError('unsupported', `It is glTF version ${show(version)}. Convert it to glTF 2.0.`);
  }
  const missing = (json.extensionsRequired ?? []).filter((name) => !EXTENSIONS.includes(name));
  if (missing.length > 0) {
    const advice = `Export it without. A file may require ${EXTENSIONS.join(', ')}.`;
    throw new ProsceniumError('unsupported', `It requires ${missing.join(' and ')}, which cannot be read. ${advice}`);
  }
  const buffers = (json.buffers ?? []).map(({ uri }, i) => (uri ? resourceOf(uri) : i === 0 ? binary : undefined));
  return { json, buffers };
}
