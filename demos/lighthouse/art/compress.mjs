import { NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression } from '@gltf-transform/extensions';
import { MeshoptEncoder } from 'meshoptimizer/encoder';

/** Compresses a GLB losslessly with meshoptimizer. It pays for the large models, even counting the 27 kB decoder. */
export async function compress(glb) {
  await MeshoptEncoder.ready;
  const io = new NodeIO()
    .registerExtensions([EXTMeshoptCompression])
    .registerDependencies({ 'meshopt.encoder': MeshoptEncoder });
  const document = await io.readBinary(await glb);
  document.createExtension(EXTMeshoptCompression).setRequired(true);
  return io.writeBinary(document);
}
