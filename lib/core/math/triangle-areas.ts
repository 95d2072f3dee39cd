/** Returns the area of each triangle of an indexed mesh. */
export function triangleAreasOf(p: ArrayLike<number>, indices: Uint32Array): Float64Array {
  const areas = new Float64Array(indices.length / 3);
  for (let i = 0; i < areas.length; i++) {
    // prettier-ignore
    const a = 3 * indices[3 * i], b = 3 * indices[3 * i + 1], c = 3 * indices[3 * i + 2],
      ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2],
      vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2],
      x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    areas[i] = Math.sqrt(x * x + y * y + z * z) / 2;
  }
  return areas;
}
