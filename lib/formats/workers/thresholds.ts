// The sizes from which work goes to a worker. Each is about two frames of work on a desktop computer. Anything smaller
// is finished in little more time than it takes to fetch a worker's script and start it.

/** Of an OBJ file, an SMD file, or a glTF file with Base64 data. */
export const MIN_TEXT_BYTES = { obj: 2 << 20, smd: 1 << 20, gltf: 8 << 20 };
/** In all of a model's Draco meshes. */
export const MIN_DRACO_VERTICES = 50_000;
/** In all of a model's large meshopt buffer views, once they are decoded. */
export const MIN_MESHOPT_BYTES = 32 << 20;
/** In all of a model's meshes that need tangents. */
export const MIN_TANGENT_TRIANGLES = 100_000;
/** In all faces of a KTX2 file. */
export const MIN_BASIS_PIXELS = 1 << 19;
/** Of a TGA or HDR image, or of an image that is generated from others. */
export const MIN_IMAGE_PIXELS = 1 << 21;
