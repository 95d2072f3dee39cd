import wasm from 'draco3dgltf/draco_decoder_gltf.wasm';
import { decodeDraco, startDraco } from './draco-decoder.js';
import type { DecodeDraco } from './draco-decoder.js';
import { EmscriptenModule } from './emscripten.js';

export { wasm };

const wasmModule = /* @__PURE__ */ new EmscriptenModule(() => startDraco(wasm));

/** Starts the main thread's Draco decoder. */
export const openDraco = (): Promise<DecodeDraco> => wasmModule.bind(decodeDraco);
