// node compressed.mjs FOLDER ART   Writes files from the real encoders, which are too slow to start in each spec that needs one.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { encodeToKTX2 } from 'ktx2-encoder';
import { MeshoptEncoder } from 'meshoptimizer/encoder';

const QUARTERS = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [128, 128, 128],
];

/** The encoder is given `[side, turn]` in place of a file. The image is red, green, blue and grey quarters, from `turn`. */
async function imageDecoder([side, turn]) {
  const quarterOf = (i) => Number(i % side >= side / 2) + 2 * Number(i >= (side * side) / 2);
  const data = Uint8Array.from(
    Array.from({ length: side * side }, (_, i) => [...QUARTERS[(quarterOf(i) + turn) % 4], 255]).flat(),
  );
  return { width: side, height: side, data };
}

async function ktx2(images, isUASTC) {
  const sources = images.map((image) => Uint8Array.from(image));
  return encodeToKTX2(sources.length > 1 ? sources : sources[0], {
    isUASTC,
    generateMipmap: true,
    imageDecoder,
    outputBufferSize: 1 << 20,
  });
}

async function compress(source, Extension) {
  await MeshoptEncoder.ready;
  const encoders = { 'draco3d.encoder': await draco.createEncoderModule(), 'meshopt.encoder': MeshoptEncoder };
  const io = new NodeIO().registerExtensions([Extension]).registerDependencies(encoders);
  const file = await io.readBinary(readFileSync(source));
  file.createExtension(Extension).setRequired(true);
  return io.writeBinary(file);
}

const [folder, art] = process.argv.slice(2);
mkdirSync(folder, { recursive: true });
const write = (name, bytes) => writeFileSync(path.join(folder, name), bytes);
for (const name of ['knot', 'crate']) {
  write(`${name}-draco.glb`, await compress(`${art}/${name}.glb`, KHRDracoMeshCompression));
  write(`${name}-meshopt.glb`, await compress(`${art}/${name}.glb`, EXTMeshoptCompression));
}
write('etc1s.ktx2', await ktx2([[32, 0]], false));
write('uastc.ktx2', await ktx2([[32, 0]], true));
write('odd.ktx2', await ktx2([[30, 0]], true));
write(
  'cube.ktx2',
  await ktx2(
    [0, 1, 2, 3, 0, 1].map((turn) => [16, turn]),
    true,
  ),
);
