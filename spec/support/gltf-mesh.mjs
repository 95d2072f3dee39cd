/** Adds a mesh of one primitive to a glTF-Transform document that has a buffer, and returns the mesh. */
export function createMesh(file, { positions, normals, uvs, indices }, material) {
  const [buffer] = file.getRoot().listBuffers();
  const accessor = (type, array) => file.createAccessor().setBuffer(buffer).setType(type).setArray(array);
  const primitive = file
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', positions))
    .setAttribute('NORMAL', accessor('VEC3', normals))
    .setAttribute('TEXCOORD_0', accessor('VEC2', uvs))
    .setIndices(accessor('SCALAR', indices))
    .setMaterial(material);
  return file.createMesh().addPrimitive(primitive);
}
