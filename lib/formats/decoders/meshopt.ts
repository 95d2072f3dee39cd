/** A compressed buffer view, whose fields the caller has validated. */
export interface MeshoptRequest {
  readonly bytes: Uint8Array;
  readonly count: number;
  readonly byteStride: number;
  readonly mode: string;
  readonly filter?: string;
}

export async function openMeshopt(): Promise<(request: MeshoptRequest) => Uint8Array> {
  const { MeshoptDecoder } = await import('meshoptimizer/decoder');
  await MeshoptDecoder.ready;
  return ({ bytes, count, byteStride, mode, filter }) => {
    const unpacked = new Uint8Array(count * byteStride);
    MeshoptDecoder.decodeGltfBuffer(unpacked, count, byteStride, bytes, mode, filter);
    return unpacked;
  };
}
