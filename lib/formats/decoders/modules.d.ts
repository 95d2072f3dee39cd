// scripts/emscripten.mjs makes these importable.

/** Gzipped, then Base64 encoded. */
declare module '*.wasm' {
  const packed: string;
  export default packed;
}

declare module 'draco3dgltf/draco_decoder_gltf_nodejs.js' {
  export default function start(settings: object): Promise<unknown>;
}

declare module 'three/examples/jsm/libs/basis/basis_transcoder.js' {
  export default function start(settings: object): Promise<unknown>;
}
