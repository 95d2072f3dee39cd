import createModule from 'three/examples/jsm/libs/basis/basis_transcoder.js';
import packed from 'three/examples/jsm/libs/basis/basis_transcoder.wasm';
import { EmscriptenModule } from './emscripten.js';

export type BlockEncoding = 'astc' | 'bc3' | 'bc7' | 'etc1' | 'etc2';
export type Ktx2Face = { pixels: Uint8Array } | { encoding: BlockEncoding; levels: Uint8Array[] };

interface Ktx2File {
  isValid(): boolean;
  isUASTC(): boolean;
  getHasAlpha(): boolean;
  startTranscoding(): boolean;
  getImageTranscodedSizeInBytes(level: number, layer: number, face: number, target: number): number;
  transcodeImage(
    into: Uint8Array,
    level: number,
    layer: number,
    face: number,
    target: number,
    ...rest: number[]
  ): boolean;
  close(): void;
  delete(): void;
}

interface Basis {
  initializeBasis(): void;
  KTX2File: new (bytes: Uint8Array) => Ktx2File;
}

/** The transcoder's `transcoder_texture_format`. */
const TARGETS = { etc1: 0, etc2: 1, bc3: 3, bc7: 6, astc: 10, plain: 13 };

/** Returns the target encodings, best first. The source data is a subset of the first (Khronos KTX Developer Guide). */
function candidateEncodings(file: Ktx2File, fits: (encoding: BlockEncoding) => boolean): BlockEncoding[] {
  // A GPU with both of these decodes them in hardware. Mesa also offers ASTC and ETC, but decompresses them on the CPU.
  if (fits('bc7') && fits('bc3')) return ['bc7'];
  return file.isUASTC() ? ['astc', 'bc7', 'etc2', 'bc3'] : [file.getHasAlpha() ? 'etc2' : 'etc1', 'bc7', 'bc3'];
}

const wasmModule = /* @__PURE__ */ new EmscriptenModule<Basis>(createModule, packed, (basis) =>
  basis.initializeBasis(),
);

type Transcode = (
  bytes: Uint8Array,
  faces: number,
  levels: number,
  fits: (encoding: BlockEncoding) => boolean,
) => Ktx2Face[];

export async function openBasis(): Promise<Transcode> {
  const { KTX2File } = await wasmModule.open();
  return (bytes, faces, levels, fits) => {
    try {
      const file = new KTX2File(bytes);
      if (!file.isValid() || !file.startTranscoding()) throw new Error('its Basis Universal tables are not valid');
      const encoding = candidateEncodings(file, fits).find(fits);
      const target = TARGETS[encoding ?? 'plain'];
      const transcode = (level: number, face: number): Uint8Array => {
        const data = new Uint8Array(file.getImageTranscodedSizeInBytes(level, 0, face, target));
        if (data.length > 0 && file.transcodeImage(data, level, 0, face, target, 0, -1, -1)) return data;
        throw new Error(`level ${level} of its Basis Universal data cannot be transcoded`);
      };
      const result = Array.from({ length: faces }, (_, face) =>
        encoding
          ? { encoding, levels: Array.from({ length: levels }, (_, level) => transcode(level, face)) }
          : { pixels: transcode(0, face) },
      );
      file.close();
      file.delete();
      return result;
    } catch (error) {
      wasmModule.discard();
      throw error;
    }
  };
}
