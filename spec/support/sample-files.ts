// Small valid asset files, built in memory, for unit specs that need something to load.
import { box } from 'proscenium';
import { bytes, chunk, little, utf8, wave, waveFormat } from './containers.js';
import { folderOf } from './files.js';
import { addAccessor, dataUri, gltf, png } from './gltf.js';

const SAMPLE_RATE = 8000;
const BYTES_PER_SAMPLE = 2;
/** The file's header and the header of its JSON chunk. */
const GLB_HEADER_BYTES = 20;

/** Returns a mono 16-bit WAV file of silence. */
export function silentWav(seconds) {
  const samples = new Uint8Array(Math.round(seconds * SAMPLE_RATE) * BYTES_PER_SAMPLE);
  return wave(waveFormat(1, 1, SAMPLE_RATE, 8 * BYTES_PER_SAMPLE), chunk('data', samples));
}

/** Returns a square, opaque white PNG file. */
export const whitePng = (size) => png(size, size, new Uint8Array(4 * size * size).fill(255));

/** Returns a GLB file of a unit cube: 12 triangles with a lit material and one embedded texture. */
export function cubeGlb() {
  const { positions, normals, uvs, indices } = box();
  const json = gltf((json, primitive) => {
    primitive.attributes.NORMAL = addAccessor(json, 'VEC3', Float32Array.from(normals));
    primitive.attributes.TEXCOORD_0 = addAccessor(json, 'VEC2', Float32Array.from(uvs));
    primitive.indices = addAccessor(json, 'SCALAR', Uint16Array.from(indices));
    primitive.material = 0;
    json.materials = [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }];
    json.textures = [{ source: 0 }];
    json.images = [{ uri: dataUri(whitePng(2)) }];
  }, positions);
  const text = JSON.stringify(json);
  // A chunk's length is a multiple of 4.
  const body = utf8(text.padEnd(4 * Math.ceil(text.length / 4)));
  return bytes('glTF', little(4, 2), little(4, GLB_HEADER_BYTES + body.length), little(4, body.length), 'JSON', body);
}

/** Writes sample files to a temporary folder, and returns its path for use as an engine's `root`. */
export const sampleFolder = () =>
  folderOf({
    'crate.glb': cubeGlb(),
    'ball.png': whitePng(1),
    'floor.png': whitePng(2),
    'thud.wav': silentWav(0.25),
    'low.wav': silentWav(1),
    'notes.wav': silentWav(2),
    'french.vtt': 'WEBVTT\n\n00:00.000 --> 00:00.750\nzéro\n',
  });
