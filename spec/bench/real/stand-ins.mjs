// Stand-ins for the models of scenes.mjs. Each has about the same size, parts, triangles and textures as the real one.
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { Document, NodeIO } from '@gltf-transform/core';
import { PNG } from 'pngjs';
import { list, seeded } from '../workloads.mjs';
import { MODELS } from './scenes.mjs';

/** The size of each kit piece, and the triangles of each of its parts. */
const KIT = {
  building: { size: [1, 0.95, 1], parts: [452] },
  character: { size: [1.2, 1.1, 0.6], parts: [182, 120, 80, 80, 44, 44] },
  coin: { size: [0.42, 0.42, 0.16], parts: [252] },
  platform: { size: [2, 0.55, 2], parts: [144] },
  drone: { size: [1.2, 0.88, 0.75], parts: [200, 120, 112, 112] },
  truck: { size: [1.5, 1.3, 2.8], parts: [558, 92, 92, 92, 92, 20] },
  alien: {
    size: [0.48, 0.84, 0.33],
    parts: [94, 28, 22, 22, 20, 20, 14, 14, 10, 10, 10, 10, 4, 4, 4, 2, 2, 2],
    isPlain: true,
  },
};
const PALETTE_SIDE = 8;

function png(size, colorAt) {
  const image = new PNG({ width: size, height: size });
  for (let i = 0; i < size * size; i++)
    image.data.set([...colorAt((i % size) / size, Math.floor(i / size) / size), 255], 4 * i);
  return PNG.sync.write(image, { colorType: 2, deflateLevel: 1, filterType: 1 });
}

/** The faces of a prism that stands on its end, each a list of corners in counterclockwise order. */
function prismFaces(sides, [x, y, z], [width, height, depth]) {
  const ring = (level) =>
    list(sides, (i) => {
      const angle = (2 * Math.PI * (i + 0.5)) / sides;
      const radius = 0.5 / Math.cos(Math.PI / sides);
      return [x + width * radius * Math.sin(angle), y + level * height, z + depth * radius * Math.cos(angle)];
    });
  const bottom = ring(-0.5);
  const top = ring(0.5);
  const walls = list(sides, (i) => [bottom[i], bottom[(i + 1) % sides], top[(i + 1) % sides], top[i]]);
  return [...walls, top, bottom.toReversed()];
}

/** A flat-shaded box with small prisms set into its walls, each in one color of the palette. */
function kitPart(triangles, center, size, random) {
  const mesh = { POSITION: [], NORMAL: [], TEXCOORD_0: [], indices: [] };
  const addPrism = (...prism) => {
    const uv = list(2, () => (Math.floor(random() * PALETTE_SIDE) + 0.5) / PALETTE_SIDE);
    for (const corners of prismFaces(...prism)) {
      const first = mesh.POSITION.length / 3;
      const [u, v] = [1, 2].map((i) => corners[i].map((value, axis) => value - corners[0][axis]));
      const normal = list(3, (k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
      for (const corner of corners) {
        mesh.POSITION.push(...corner);
        mesh.NORMAL.push(...normal.map((value) => value / Math.hypot(...normal)));
        mesh.TEXCOORD_0.push(...uv);
      }
      for (let i = 2; i < corners.length; i++) mesh.indices.push(first, first + i - 1, first + i);
    }
  };
  addPrism(
    4,
    center,
    size.map((value) => 0.9 * value),
  );
  for (let wall = 0; mesh.indices.length < 3 * triangles; wall++) {
    const offset = list(3, () => 0.7 * (random() - 0.5));
    offset[wall & 2] = wall % 2 === 0 ? 0.4 : -0.4;
    addPrism(
      12,
      center.map((value, axis) => value + offset[axis] * size[axis]),
      size.map((value) => (0.12 + 0.06 * random()) * value),
    );
  }
  mesh.indices.length = 3 * triangles;
  return mesh;
}

/** A smooth surface of revolution, 0.26 m tall, with 4,510 triangles. */
function bottleMesh() {
  const segments = 41;
  const rings = 55;
  const radiusAt = (v) => 0.055 * Math.min(1, 30 * v, 30 * (1 - v)) * (0.75 - 0.25 * Math.tanh(14 * (v - 0.75)));
  const mesh = { POSITION: [], NORMAL: [], TANGENT: [], TEXCOORD_0: [], indices: [] };
  for (let i = 0; i < (segments + 1) * (rings + 1); i++) {
    const u = (i % (segments + 1)) / segments;
    const v = Math.floor(i / (segments + 1)) / rings;
    const sin = Math.sin(2 * Math.PI * (u % 1));
    const cos = Math.cos(2 * Math.PI * (u % 1));
    const slope = (radiusAt(v + 0.01) - radiusAt(v - 0.01)) / (0.02 * 0.26);
    mesh.POSITION.push(radiusAt(v) * sin, 0.26 * (v - 0.5), radiusAt(v) * cos);
    mesh.NORMAL.push(...[sin, -slope, cos].map((value) => value / Math.hypot(1, slope)));
    mesh.TANGENT.push(cos, 0, -sin, 1);
    mesh.TEXCOORD_0.push(u, 1 - v);
    if (u < 1 && v < 1) mesh.indices.push(i, i + 1, i + segments + 2, i, i + segments + 2, i + segments + 1);
  }
  return mesh;
}

function createFile() {
  const file = new Document();
  const buffer = file.createBuffer();
  const scene = file.createScene();
  const accessor = (type, array) => file.createAccessor().setBuffer(buffer).setType(type).setArray(array);
  return {
    file,
    addTexture: (name, image) => file.createTexture().setURI(`${name}.png`).setMimeType('image/png').setImage(image),
    addMesh({ indices, ...attributes }, material) {
      const primitive = file.createPrimitive().setMaterial(material);
      primitive.setIndices(accessor('SCALAR', Uint16Array.from(indices)));
      for (const [name, values] of Object.entries(attributes)) {
        const type = `VEC${(3 * values.length) / attributes.POSITION.length}`;
        primitive.setAttribute(name, accessor(type, Float32Array.from(values)));
      }
      scene.addChild(file.createNode().setMesh(file.createMesh().addPrimitive(primitive)));
    },
  };
}

function kitPiece({ size, parts, isPlain }, random) {
  const { file, addTexture, addMesh } = createFile();
  const material = file.createMaterial().setMetallicFactor(0).setDoubleSided(!isPlain);
  const cell = (value) => Math.floor(value * PALETTE_SIDE);
  const paletteAt = (u, v) => [120 + 16 * cell(u), 90 + 12 * cell(v), 200 - 18 * cell(u)];
  if (!isPlain) material.setBaseColorTexture(addTexture('palette', png(512, paletteAt)));
  parts.forEach((triangles, i) => {
    const share = parts.length === 1 ? 1 : 0.7 * Math.sqrt(triangles / parts[0]);
    const offset = size.map((value) => (i === 0 ? 0 : (1 - share) * value * (random() - 0.5)));
    const center = [offset[0], offset[1] + size[1] / 2, offset[2]];
    addMesh(
      kitPart(
        triangles,
        center,
        size.map((value) => share * value),
        random,
      ),
      material,
    );
  });
  return file;
}

function bottle(random) {
  const { file, addTexture, addMesh } = createFile();
  // The noise makes the files about as large as the real ones.
  const noisy = (name, colorAt) =>
    addTexture(
      name,
      png(2048, (u, v) => colorAt(u, v).map((value) => value + (random() < 0.2 ? 3 : 0))),
    );
  const packed = noisy('occlusion-roughness-metallic', (u, v) => [250, v < 0.6 ? 110 : 200, v < 0.6 ? 250 : 0]);
  const material = file
    .createMaterial()
    .setBaseColorTexture(noisy('color', (u, v) => (v < 0.6 ? [190, 180, 100] : [60 + 40 * Math.sin(20 * u), 70, 70])))
    .setNormalTexture(noisy('normal', (u) => [126 + 12 * Math.sin(100 * u), 126, 250]))
    .setEmissiveTexture(
      addTexture(
        'emissive',
        png(2048, (u, v) => [0, 0, Math.abs(v - 0.7) < 0.02 ? 160 : 0]),
      ),
    )
    .setEmissiveFactor([1, 1, 1])
    .setMetallicRoughnessTexture(packed)
    .setOcclusionTexture(packed);
  addMesh(bottleMesh(), material);
  return file;
}

/** Writes a stand-in for each model to its place in `folder`. */
export async function writeStandIns(folder) {
  const { random } = seeded(11);
  for (const [name, relative] of Object.entries(MODELS)) {
    const file = path.join(folder, relative);
    mkdirSync(path.dirname(file), { recursive: true });
    await new NodeIO().write(file, name === 'bottle' ? bottle(random) : kitPiece(KIT[name], random));
  }
}
