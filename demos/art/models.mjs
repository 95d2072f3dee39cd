import { Document, NodeIO } from '@gltf-transform/core';
import { vec3 } from 'gl-matrix';
import { crateImage, ribbonImage } from './images.mjs';

/** A GLB of one textured mesh, made of grids of quads. A grid's `at` maps (u, v) to [position, normal]. */
async function glb(name, image, roughness, grids) {
  const positions = [];
  const normals = [];
  const uvs = [];
  const indices = [];
  for (const { columns, rows, at } of grids) {
    for (let i = 0; i < (columns + 1) * (rows + 1); i++) {
      const u = (i % (columns + 1)) / columns;
      const v = Math.floor(i / (columns + 1)) / rows;
      const [position, normal] = at(u, v);
      const here = uvs.length / 2;
      const below = uvs.length / 2 + columns + 1;
      if (u < 1 && v < 1) indices.push(here, below, here + 1, here + 1, below, below + 1);
      positions.push(...position);
      normals.push(...normal);
      uvs.push(u, v);
    }
  }

  const file = new Document();
  const buffer = file.createBuffer();
  const accessor = (type, array) => file.createAccessor().setBuffer(buffer).setType(type).setArray(array);
  const texture = file.createTexture(name).setMimeType('image/png').setImage(image);
  const primitive = file
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', new Float32Array(positions)))
    .setAttribute('NORMAL', accessor('VEC3', new Float32Array(normals)))
    .setAttribute('TEXCOORD_0', accessor('VEC2', new Float32Array(uvs)))
    .setIndices(accessor('SCALAR', new Uint16Array(indices)))
    .setMaterial(
      file.createMaterial(name).setBaseColorTexture(texture).setMetallicFactor(0).setRoughnessFactor(roughness),
    );
  const node = file.createNode(name).setMesh(file.createMesh(name).addPrimitive(primitive));
  file.getRoot().setDefaultScene(file.createScene().addChild(node));
  return new NodeIO().writeBinary(file);
}

/** A one-metre wooden cube. */
export function crateModel() {
  const faces = [0, 1, 2].flatMap((axis) =>
    [1, -1].map((sign) => {
      const normal = [0, 1, 2].map((i) => (i === axis ? sign : 0));
      const up = axis === 1 ? [0, 0, 1] : [0, 1, 0];
      const right = vec3.cross([], up, normal);
      const at = (u, v) => [normal.map((n, i) => n / 2 + right[i] * (u - 0.5) + up[i] * (0.5 - v)), normal];
      return { columns: 1, rows: 1, at };
    }),
  );
  return glb('crate', crateImage(), 0.85, faces);
}

/** A tube around a trefoil knot. */
export function knotModel() {
  const curve = (t) => {
    const radius = 2 + Math.cos(3 * t);
    return [radius * Math.cos(2 * t), radius * Math.sin(2 * t), 1.2 * Math.sin(3 * t)];
  };
  const at = (u, v) => {
    const t = u * 2 * Math.PI;
    const around = v * 2 * Math.PI;
    const tangent = vec3.normalize([], vec3.subtract([], curve(t + 1e-4), curve(t - 1e-4)));
    const side = vec3.normalize([], vec3.cross([], tangent, [0, 0, 1]));
    const normal = vec3.scaleAndAdd(
      [],
      vec3.scale([], side, Math.cos(around)),
      vec3.cross([], tangent, side),
      Math.sin(around),
    );
    return [vec3.scaleAndAdd([], curve(t), normal, 0.55), normal];
  };
  return glb('knot', ribbonImage(), 0.3, [{ columns: 192, rows: 24, at }]);
}

/** A cog as an OBJ file: two concave faces, a rim of quads, and a smooth axle. */
export function cogModel() {
  const lines = ['mtllib cog.mtl'];
  let count = 0;
  const extrude = (name, material, smoothing, depth, radii) => {
    const first = count + 1;
    const n = radii.length;
    const ring = (z) =>
      radii.map(
        (r, i) => `v ${[Math.cos, Math.sin].map((f) => (r * f((2 * Math.PI * i) / n)).toFixed(4)).join(' ')} ${z}`,
      );
    const loop = radii.map((_, i) => first + i);
    lines.push(`o ${name}`, ...ring(depth), ...ring(-depth), `usemtl ${material}`, 's off');
    lines.push(
      `f ${loop.join(' ')}`,
      `f ${loop
        .map((i) => i + n)
        .reverse()
        .join(' ')}`,
      `s ${smoothing}`,
    );
    lines.push(...loop.map((a, i) => `f ${a} ${a + n} ${loop[(i + 1) % n] + n} ${loop[(i + 1) % n]}`));
    count += 2 * n;
  };
  extrude(
    'Wheel',
    'Brass',
    'off',
    0.15,
    Array.from({ length: 48 }, (_, i) => (i % 4 < 2 ? 1 : 0.78)),
  );
  extrude('Axle', 'Steel', 1, 0.45, Array(24).fill(0.25));
  return `${lines.join('\n')}\n`;
}

export const cogMaterials = () =>
  'newmtl Brass\nKd 0.9 0.68 0.26\nPr 0.45\nPm 0.6\n\nnewmtl Steel\nKd 0.7 0.73 0.8\nNs 60\n';
