// node large-files.mjs FOLDER   Writes a file of each kind that is just large enough to be decoded in a worker, and damaged copies.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Document, NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { encodeToKTX2 } from 'ktx2-encoder';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { PNG } from 'pngjs';
import { createMesh } from './gltf-mesh.mjs';

/** RGBA bytes that differ from row to row and from column to column. */
const pattern = (width, height) =>
  new Uint8Array(4 * width * height).map(
    (_, i) => 100 + ((i % 4) + 1) * (((i >> 7) + Math.floor(i / (64 * width))) % 30),
  );

const png = (width, height) =>
  PNG.sync.write(Object.assign(new PNG({ width, height }), { data: Buffer.from(pattern(width, height)) }), {
    filterType: 0,
  });

/** Hills of `cells` by `cells` squares. The texture is mirrored halfway across, so tangents must split vertices. */
function grid(cells, phase = 0) {
  const side = cells + 1;
  const [positions, normals, uvs] = [3, 3, 2].map((width) => new Float32Array(width * side * side));
  const indices = [];
  for (let i = 0; i < side * side; i++) {
    const x = (i % side) / cells;
    const y = Math.floor(i / side) / cells;
    positions.set([x, y, 0.1 * Math.sin(7 * x + phase) * Math.cos(5 * y)], 3 * i);
    normals[3 * i + 2] = 1;
    uvs.set([Math.abs(2 * x - 1), y], 2 * i);
    if (x < 1 && y < 1) indices.push(i, i + 1, i + side + 1, i, i + side + 1, i + side);
  }
  return { positions, normals, uvs, indices: Uint32Array.from(indices) };
}

function model(meshes, cells, normalMap) {
  const file = new Document();
  file.createBuffer();
  const scene = file.createScene();
  const material = file.createMaterial('hills');
  if (normalMap) material.setNormalTexture(file.createTexture().setMimeType('image/png').setImage(normalMap));
  for (let i = 0; i < meshes; i++) {
    const mesh = createMesh(file, grid(cells, i), material);
    scene.addChild(file.createNode(`hill ${i}`).setExtras({ i }).setMesh(mesh));
  }
  return file;
}

function obj(cells) {
  const { positions, uvs, indices } = grid(cells);
  const lines = ['mtllib hills.mtl', 'o Hills', 'curv 0 1 1 2', 's 1', 'usemtl grass'];
  for (let i = 0; i < uvs.length / 2; i++) {
    lines.push(`v ${positions.subarray(3 * i, 3 * i + 3).join(' ')}`);
    lines.push(`vt ${uvs.subarray(2 * i, 2 * i + 2).join(' ')}`);
  }
  for (let at = 0; at < indices.length; at += 3) {
    if (at === indices.length / 2) lines.push('g far', 'usemtl unknown');
    lines.push(`f ${Array.from(indices.subarray(at, at + 3), (i) => `${i + 1}/${i + 1}`).join(' ')}`);
  }
  return `${lines.join('\n')}\n`;
}

function smd(cells) {
  const { positions, indices } = grid(cells);
  const poses = [0, 1].map((time) => `time ${time}\n0 0 0 ${time} 0 0 0\n1 1 0 0 0 ${time} 0`);
  const corners = Array.from(indices, (i, at) => {
    const corner = `${i % 2} ${positions.subarray(3 * i, 3 * i + 3).join(' ')} 0 0 1 0 0`;
    return at % 3 ? corner : `small.png\n${corner}`;
  });
  const blocks = [
    ['nodes', '0 "root" -1', '1 "arm" 0'],
    ['skeleton', ...poses],
    ['vertexanimation'],
    ['triangles', ...corners],
  ];
  return `version 1\n${blocks.map((lines) => `${lines.join('\n')}\nend\n`).join('')}`;
}

await MeshoptEncoder.ready;
const io = new NodeIO()
  .registerExtensions([KHRDracoMeshCompression, EXTMeshoptCompression])
  .registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule(), 'meshopt.encoder': MeshoptEncoder });

function compress(file, Extension) {
  file.createExtension(Extension).setRequired(true);
  return io.writeBinary(file);
}

/** Returns a .gltf with the same content as a GLB, after `edit(json, binary)`. */
function embed(glb, edit = () => {}) {
  const bytes = Buffer.from(glb);
  const end = 20 + bytes.readUInt32LE(12);
  const json = JSON.parse(bytes.subarray(20, end));
  const binary = bytes.subarray(end + 8);
  edit(json, binary);
  json.buffers[0].uri ??= `data:;base64,${binary.toString('base64')}`;
  return JSON.stringify(json);
}

const [folder] = process.argv.slice(2);
mkdirSync(folder, { recursive: true });
const write = (name, bytes) => writeFileSync(path.join(folder, name), bytes);

write('small.png', png(4, 4));
write('large.png', png(2048, 1024));
write('hills.mtl', 'newmtl grass\nKd 0 1 0\nmap_Kd small.png\n');
write('hills.obj', obj(140));
write('damaged.obj', `${obj(140)}f 1 2 999999\n`);
write('hills.smd', smd(64));
write('damaged.smd', smd(64).slice(0, -4));
write('maps.mtl', 'newmtl m\nbump gray.tga\nmap_Pr large.png\n');
write('maps.obj', 'mtllib maps.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3\n');

write('tangents.glb', await io.writeBinary(model(5, 120, png(4, 4))));
const plain = await io.writeBinary(model(3, 220));
write('plain.glb', plain);
const addImage = (json) => {
  json.materials[0].emissiveTexture = { index: 0 };
  json.textures = [{ source: 0 }];
  json.images = [{ uri: `data:;base64,${png(4, 4).toString('base64')}` }, { uri: 'data:;base64,unused!' }];
};
write('embedded.gltf', embed(plain, addImage));
write('damaged.gltf', embed(plain).slice(0, -1));

const dracoGlb = await compress(model(6, 140), KHRDracoMeshCompression);
write('draco.glb', dracoGlb);
write(
  'damaged-draco.gltf',
  embed(dracoGlb, (json) => (json.bufferViews[4].byteLength = 100)),
);
// Each copy of the primitive is a geometry of its own, so together they pass the budget for a file of this size.
write(
  'oversized-draco.gltf',
  embed(await compress(model(1, 300), KHRDracoMeshCompression), ({ meshes: [mesh] }) => {
    const [first] = mesh.primitives;
    mesh.primitives = Array.from({ length: 60 }, (_, i) => ({
      ...first,
      attributes: { ...first.attributes, [`_COPY${i}`]: 0 },
    }));
  }),
);
const meshoptGlb = await compress(model(4, 400), EXTMeshoptCompression);
write('meshopt.glb', meshoptGlb);
const damagedMeshopt = Buffer.from(meshoptGlb);
write('damaged-meshopt.glb', damagedMeshopt.fill(255, damagedMeshopt.length >> 1));

const pixels = pattern(2048, 1024);
const tga = (type, bits, body) =>
  Buffer.concat([Uint8Array.of(0, 0, type, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 4, bits, 0), body]);
write('large.tga', tga(2, 32, pixels));
write('gray.tga', tga(3, 8, pixels.subarray(0, 2048 * 1024)));
write('damaged.tga', tga(2, 32, pixels.subarray(4)));
const hdr = Buffer.concat([Buffer.from('#?RADIANCE\n\n-Y 1024 +X 2048\n'), pixels]);
write('large.hdr', hdr);
write('damaged.hdr', hdr.subarray(0, -9000));

const ktx2 = await encodeToKTX2(new Uint8Array(1), {
  isUASTC: false,
  compressionLevel: 0,
  generateMipmap: true,
  imageDecoder: async () => ({ width: 1024, height: 512, data: pattern(1024, 512) }),
  outputBufferSize: 1 << 22,
});
write('large.ktx2', ktx2);
// These bytes give the place and the length of its codebooks.
write('damaged.ktx2', Buffer.from(ktx2).fill(0, 64, 80));
