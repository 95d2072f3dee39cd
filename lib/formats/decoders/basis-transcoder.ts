import createModule from 'three/examples/jsm/libs/basis/basis_transcoder.js';
import { instantiate } from './emscripten.js';

export type BlockEncoding = 'astc' | 'bc3' | 'bc7' | 'etc1' | 'etc2';
export type Ktx2Face = { pixels: Uint8Array } | { encoding: BlockEncoding; levels: Uint8Array[] };

export interface TranscodeRequest {
  readonly bytes: Uint8Array;
  readonly faces: number;
  readonly levels: number;
  /** The encodings that the image may be transcoded to. With none that suits it, it becomes uncompressed RGBA. */
  readonly encodings: readonly BlockEncoding[];
}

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

export interface Basis {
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

export async function startBasis(wasm: string): Promise<Basis> {
  const basis = (await instantiate(createModule, wasm)) as Basis;
  basis.initializeBasis();
  return basis;
}

export function transcodeKtx2({ KTX2File }: Basis, { bytes, faces, levels, encodings }: TranscodeRequest): Ktx2Face[] {
  const file = new KTX2File(bytes);
  if (!file.isValid() || !file.startTranscoding()) throw new Error('its Basis Universal tables are not valid');
  const fits = (encoding: BlockEncoding): boolean => encodings.includes(encoding);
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
}
