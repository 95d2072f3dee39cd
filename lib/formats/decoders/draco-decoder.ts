import start from 'draco3dgltf/draco_decoder_gltf_nodejs.js';
import { instantiate } from './emscripten.js';

interface Mesh {
  num_points(): number;
  num_faces(): number;
}

interface Attribute {
  ptr: number;
  num_components(): number;
}

interface Decoder {
  DecodeArrayToMesh(bytes: Uint8Array, length: number, mesh: Mesh): { ok(): boolean; error_msg(): string };
  GetAttributeByUniqueId(mesh: Mesh, id: number): Attribute;
  GetAttributeDataArrayForAllPoints(mesh: Mesh, attribute: Attribute, type: number, size: number, at: number): boolean;
  GetTrianglesUInt32Array(mesh: Mesh, size: number, at: number): boolean;
}

export interface Draco {
  Decoder: new () => Decoder;
  Mesh: new () => Mesh;
  HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(at: number): void;
  destroy(object: object): void;
}

/** Draco's `DataType` and its size in bytes, by glTF component type. */
const TYPES: Record<number, [type: number, size: number]> = {
  5120: [1, 1],
  5121: [2, 1],
  5122: [3, 2],
  5123: [4, 2],
  5125: [6, 4],
  5126: [9, 4],
};

export interface DracoRequest {
  readonly bytes: Uint8Array;
  readonly attributes: readonly { id: number; componentType: number; width: number }[];
}

export interface DracoMesh {
  readonly vertices: number;
  /** Each attribute as the bytes of a tightly packed array. The indices are 32-bit. */
  readonly attributes: Uint8Array[];
  readonly indices: Uint8Array;
}

/** Called with the count of numbers that are about to be copied out, to charge the decode budget. */
type Spend = (numbers: number) => void;

export type DecodeDraco = (request: DracoRequest, spend: Spend) => DracoMesh;

export const startDraco = (wasm: string): Promise<Draco> => instantiate(start, wasm) as Promise<Draco>;

export function decodeDraco(draco: Draco, { bytes, attributes }: DracoRequest, spend: Spend): DracoMesh {
  const decoder = new draco.Decoder();
  const mesh = new draco.Mesh();
  const status = decoder.DecodeArrayToMesh(bytes, bytes.length, mesh);
  if (!status.ok()) throw new Error(`Draco: ${status.error_msg()}`);
  const copyOut = (count: number, size: number, write: (length: number, at: number) => boolean): Uint8Array => {
    spend(count);
    const at = draco._malloc(count * size);
    if (!at || !write(count * size, at)) throw new Error('Draco: an attribute is not of its accessor’s type');
    const copy = draco.HEAPU8.slice(at, at + count * size);
    draco._free(at);
    return copy;
  };
  const vertices = mesh.num_points();
  const result = {
    vertices,
    indices: copyOut(3 * mesh.num_faces(), 4, (length, at) => decoder.GetTrianglesUInt32Array(mesh, length, at)),
    attributes: attributes.map(({ id, componentType, width }) => {
      const attribute = decoder.GetAttributeByUniqueId(mesh, id);
      if (!attribute.ptr || attribute.num_components() !== width) throw new Error(`Draco: attribute ${id} is missing`);
      const [type, size] = TYPES[componentType];
      return copyOut(vertices * width, size, (length, at) =>
        decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, type, length, at),
      );
    }),
  };
  draco.destroy(mesh);
  draco.destroy(decoder);
  return result;
}
