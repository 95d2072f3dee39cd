import wasm from 'three/examples/jsm/libs/basis/basis_transcoder.wasm';
import { startBasis, transcodeKtx2 } from './basis-transcoder.js';
import type { Ktx2Face, TranscodeRequest } from './basis-transcoder.js';
import { EmscriptenModule } from './emscripten.js';

export { wasm };

const wasmModule = /* @__PURE__ */ new EmscriptenModule(() => startBasis(wasm));

/** Starts the main thread's Basis Universal transcoder. */
export const openBasis = (): Promise<(request: TranscodeRequest) => Ktx2Face[]> => wasmModule.bind(transcodeKtx2);
