import { Document, NodeIO } from '@gltf-transform/core';
import { KHRMaterialsUnlit } from '@gltf-transform/extensions';
import { linear, PALETTE } from './palette.mjs';
import { turnOf, weld } from './shapes.mjs';

/** Writes a GLB as a modelling tool would export one: named objects, with custom properties. */
export class Workshop {
  #file = new Document();
  #buffer = this.#file.createBuffer();
  #scene = this.#file.createScene();
  #meshes = new Map();
  #names = new Map();
  // With its colours in its vertices, nearly everything is of one material.
  #paint = this.#file.createMaterial('Paint').setMetallicFactor(0).setRoughnessFactor(0.9);
  #glow = this.#file
    .createMaterial('Glow')
    .setMetallicFactor(0)
    .setBaseColorFactor([0.05, 0.04, 0.04, 1])
    .setEmissiveFactor(linear(PALETTE.flame));

  constructor({ unlit = false } = {}) {
    if (unlit)
      this.#paint.setExtension('KHR_materials_unlit', this.#file.createExtension(KHRMaterialsUnlit).createUnlit());
  }

  /** Objects that are given the same `shape` share a mesh. A name that is taken gets a number. */
  add(name, position, { shape, properties = {}, parent = this.#scene, scale = 1, ...turn } = {}) {
    const number = this.#names.get(name) ?? 0;
    this.#names.set(name, number + 1);
    const node = this.#file
      .createNode(number ? `${name}.${String(number).padStart(3, '0')}` : name)
      .setTranslation(position)
      .setRotation(turnOf(turn))
      .setScale(scale.length ? scale : [scale, scale, scale])
      .setExtras(properties);
    if (shape && !this.#meshes.has(shape)) this.#meshes.set(shape, this.#mesh(shape));
    parent.addChild(node.setMesh(this.#meshes.get(shape) ?? null));
    return node;
  }

  /** An unseen box that stands on a point. */
  wall(parent, size, [x, y, z] = [0, 0, 0], turn = {}) {
    return this.add('UBX_Wall', [x, y + size[1] / 2, z], { parent, scale: size.map((side) => side / 2), ...turn });
  }

  write() {
    this.#file.getRoot().setDefaultScene(this.#scene);
    return new NodeIO().registerExtensions([KHRMaterialsUnlit]).writeBinary(this.#file);
  }

  #mesh(shape) {
    const mesh = this.#file.createMesh();
    for (const material of [this.#paint, this.#glow]) {
      const corners = shape.filter(({ glows }) => glows === (material === this.#glow));
      if (corners.length > 0) mesh.addPrimitive(this.#primitive(corners).setMaterial(material));
    }
    return mesh;
  }

  #primitive(corners) {
    const { vertices, indices } = weld(corners);
    const accessor = (type, array) => this.#file.createAccessor().setBuffer(this.#buffer).setType(type).setArray(array);
    const column = (name) => accessor('VEC3', new Float32Array(vertices.flatMap((vertex) => vertex[name])));
    return this.#file
      .createPrimitive()
      .setAttribute('POSITION', column('position'))
      .setAttribute('COLOR_0', column('color'))
      .setIndices(accessor('SCALAR', new Uint16Array(indices)));
  }
}

/** A GLB of one shape. */
export function modelOf(shape, options) {
  const workshop = new Workshop(options);
  workshop.add('Model', [0, 0, 0], { shape });
  return workshop.write();
}
