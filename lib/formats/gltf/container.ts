import { ProsceniumError, formatValue } from '../../core/errors.js';
import { parseJson } from '../json.js';
import { isEmbedded } from '../model-data.js';
import type { Resource } from '../model-data.js';
import { hasMagic, viewOf } from '../text.js';
import { listOf, malformed } from './schema.js';
import type { Gltf } from './schema.js';

/** The supported extensions, which a file may list as required. */
const EXTENSIONS = [
  'EXT_mesh_gpu_instancing',
  'EXT_meshopt_compression',
  'EXT_texture_avif',
  'EXT_texture_webp',
  'KHR_draco_mesh_compression',
  'KHR_lights_punctual',
  'KHR_materials_clearcoat',
  'KHR_materials_emissive_strength',
  'KHR_materials_ior',
  'KHR_materials_pbrSpecularGlossiness',
  'KHR_materials_sheen',
  'KHR_materials_specular',
  'KHR_materials_transmission',
  'KHR_materials_unlit',
  'KHR_materials_variants',
  'KHR_materials_volume',
  'KHR_mesh_quantization',
  'KHR_meshopt_compression',
  'KHR_texture_basisu',
  'KHR_texture_transform',
];

export interface GltfFile {
  json: Gltf;
  /** The binary chunk of a GLB. */
  binary?: Uint8Array;
  /** Data URIs that are already decoded, by the short URI that has taken the place of each in `json`. */
  decoded?: ReadonlyMap<string, Resource>;
}

/** Returns the JSON and binary chunks of a GLB (glTF 2.0, section 4.4). */
function splitGlb(bytes: Uint8Array): { text?: Uint8Array; binary?: Uint8Array } {
  const view = viewOf(bytes);
  const size = bytes.length < 12 ? 12 : view.getUint32(8, true);
  if (size > bytes.length) throw malformed(`It is cut short: ${bytes.length} of ${size} bytes are present.`);
  const version = view.getUint32(4, true);
  if (version !== 2) throw new ProsceniumError('unsupported', `It is GLB version ${version}. Convert it to glTF 2.0.`);
  const chunks: { text?: Uint8Array; binary?: Uint8Array } = {};
  for (let at = 12, end: number; at + 8 <= size; at = end) {
    end = at + 8 + view.getUint32(at, true);
    if (end > size) throw malformed(`The chunk at byte ${at} runs past the end of the file.`);
    if (hasMagic(bytes, 'JSON', at + 4)) chunks.text ??= bytes.subarray(at + 8, end);
    if (hasMagic(bytes, 'BIN\0', at + 4)) chunks.binary ??= bytes.subarray(at + 8, end);
  }
  return chunks;
}

export const isDataUri = (uri: string): boolean => /^data:/i.test(uri);

/** Returns the bytes of a data URI, or else a reference to the file that a URI names. */
export function resourceOf(uri: string, { decoded }: GltfFile): Resource {
  const known = decoded?.get(uri);
  if (known) return known;
  const header = /^data:[^,]*,/i.exec(uri)?.[0];
  if (!header) return { name: uri, isUri: true };
  const unescaped = uri
    .slice(header.length)
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const text = /;base64,$/i.test(header) ? atob(unescaped) : unescaped;
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Opens a .gltf or a .glb, detected by content. Throws for an unsupported version or required extension. */
export function openGltf(bytes: Uint8Array): GltfFile {
  const { text, binary } = hasMagic(bytes, 'glTF') ? splitGlb(bytes) : { text: bytes, binary: undefined };
  if (!text?.length) throw malformed('It has no JSON chunk.');
  const json = parseJson(text) as Gltf | null;
  const version = json?.asset?.version;
  if (!json || version === undefined) throw malformed('It is JSON, but has no "asset.version", so it is not glTF.');
  // A later 2.x can be read as 2.0, unless its `minVersion` says otherwise (glTF 2.0, section 3.2).
  if (parseInt(version) !== 2 || Number(json.asset?.minVersion) > 2) {
    throw new ProsceniumError('unsupported', `It is glTF version ${formatValue(version)}. Convert it to glTF 2.0.`);
  }
  const missing = listOf(json.extensionsRequired, 'required extensions').filter((name) => !EXTENSIONS.includes(name));
  if (missing.length > 0) {
    const advice = 'Export it without that extension.';
    throw new ProsceniumError('unsupported', `It requires ${missing.join(' and ')}, which cannot be read. ${advice}`);
  }
  return { json, binary };
}

/** Opens a .gltf and decodes its data URIs, so that a worker need not send their text back. */
export function openEmbeddedGltf(bytes: Uint8Array): GltfFile {
  const file = openGltf(bytes);
  const decoded = new Map<string, Resource>();
  for (const holder of [file.json.buffers, file.json.images].flat()) {
    if (typeof holder?.uri !== 'string') continue;
    try {
      const resource = resourceOf(holder.uri, file);
      if (!isEmbedded(resource)) continue;
      holder.uri = `data:,${decoded.size}`;
      decoded.set(holder.uri, resource);
    } catch {
      // A damaged URI is an error only if it is used, and is then reported with its place.
    }
  }
  return { ...file, decoded };
}
