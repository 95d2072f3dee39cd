// The files to load. Each is rolling ground, 2 m square, that faces +Z. `share` is how much of the full size to make.
import { Document, NodeIO } from '@gltf-transform/core';
import { createMesh } from '../../support/gltf-mesh.mjs';

/** One of `tiles` by `tiles` pieces, of `cells` by `cells` squares, about its own corner. */
function patch(column, row, tiles, cells) {
  const count = (cells + 1) ** 2;
  const [positions, normals, uvs] = [3, 3, 2].map((width) => new Float32Array(width * count));
  const indices = [];
  const corner = [(2 * column) / tiles - 1, (2 * row) / tiles - 1, 0];
  for (let i = 0; i < count; i++) {
    const u = (i % (cells + 1)) / cells;
    const v = Math.floor(i / (cells + 1)) / cells;
    const x = corner[0] + (2 * u) / tiles;
    const y = corner[1] + (2 * v) / tiles;
    const normal = [-0.7 * Math.cos(7 * x) * Math.cos(5 * y), 0.5 * Math.sin(7 * x) * Math.sin(5 * y), 1];
    positions.set([x - corner[0], y - corner[1], 0.1 * Math.sin(7 * x) * Math.cos(5 * y)], 3 * i);
    normals.set(
      normal.map((value) => value / Math.hypot(...normal)),
      3 * i,
    );
    uvs.set([u, v], 2 * i);
    if (u < 1 && v < 1) indices.push(i, i + 1, i + cells + 2, i, i + cells + 2, i + cells + 1);
  }
  return { corner, positions, normals, uvs, indices: (count > 65535 ? Uint32Array : Uint16Array).from(indices) };
}

/** As Blender writes one: an accessor and a view for each attribute. */
function glb(tiles, cells) {
  const file = new Document();
  file.createBuffer();
  const scene = file.createScene();
  const material = file.createMaterial().setMetallicFactor(0);
  for (let tile = 0; tile < tiles * tiles; tile++) {
    const { corner, ...arrays } = patch(tile % tiles, Math.floor(tile / tiles), tiles, cells);
    scene.addChild(
      file
        .createNode(`tile ${tile}`)
        .setTranslation(corner)
        .setMesh(createMesh(file, arrays, material)),
    );
  }
  return new NodeIO().setVertexLayout('separate').writeBinary(file);
}

function obj(cells) {
  const { corner, positions, normals, uvs, indices } = patch(0, 0, 1, cells);
  const lines = ['o Ground'];
  const list = (keyword, values, width, digits, offset = [0, 0, 0]) => {
    for (let at = 0; at < values.length; at += width) {
      const numbers = Array.from(values.subarray(at, at + width), (value, i) => (value + offset[i]).toFixed(digits));
      lines.push(`${keyword} ${numbers.join(' ')}`);
    }
  };
  list('v', positions, 3, 6, corner);
  list('vt', uvs, 2, 6);
  list('vn', normals, 3, 4);
  const cornerAt = (at) =>
    Array(3)
      .fill(indices[at] + 1)
      .join('/');
  for (let at = 0; at < indices.length; at += 3)
    lines.push(`f ${cornerAt(at)} ${cornerAt(at + 1)} ${cornerAt(at + 2)}`);
  return Buffer.from(`${lines.join('\n')}\n`);
}

/** `target` is how many times as fast as three.js the load should be. */
export const FILES = [
  {
    name: 'large.glb',
    title: 'GLB, 2,000,000 triangles in 4 meshes',
    target: 1,
    make: (share) => glb(2, 500 * Math.sqrt(share)),
  },
  {
    name: 'many.glb',
    title: 'GLB, 2,000,000 triangles in 2,500 meshes',
    target: 1,
    make: (share) => glb(50 * Math.sqrt(share), 20),
  },
  { name: 'large.obj', title: 'OBJ, 1,002,528 triangles', target: 2, make: (share) => obj(708 * Math.sqrt(share)) },
];
