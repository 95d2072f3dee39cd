import { assetsOf, definePrefab, Geometry, Material, Mesh, Model, plane } from 'proscenium';
import type { Vec3 } from 'proscenium';

/** A soft spot on the ground, under something that moves. */
export const shadow = definePrefab(
  { above: { getPosition: (): Vec3 => [0, 0, 0] }, size: 1 },
  (self, { above, size }) => {
    const assets = assetsOf(self);
    if (!assets.models.has('shadow')) {
      const material = new Material({
        colorMap: assets.catalog('texture').get('shadow'),
        alphaMode: 'blend',
        unlit: true,
      });
      assets.models.add('shadow', { geometry: plane(), material });
    }
    const mesh = new Mesh(self, 'shadow', { scale: size, opacity: 0.7 });
    const onForward = (): void => {
      const [x, y, z] = above.getPosition();
      mesh.setPosition(x + 0.25, 0.02, z - 0.2).visible = y > 0;
    };
    onForward();
    return { onForward };
  },
);

/** Where the corner (s, t) of each face of a cube map lies. */
const FACES: ((s: number, t: number) => Vec3)[] = [
  (s, t) => [1, -t, -s],
  (s, t) => [-1, -t, s],
  (s, t) => [s, 1, t],
  (s, t) => [s, -1, -t],
  (s, t) => [s, -t, 1],
  (s, t) => [-s, -t, -1],
];

/** A cube map on the inside of a large box. */
export const sky = definePrefab({ cubeMap: 'sky', size: 200 }, (self, { cubeMap, size }) => {
  const { faces } = assetsOf(self).catalog('cubeMap').get(cubeMap);
  const parts = FACES.map((at, i) => ({
    geometry: new Geometry({
      positions: [at(-1, -1), at(1, -1), at(1, 1), at(-1, 1)].flat(),
      uvs: [0, 0, 1, 0, 1, 1, 0, 1],
      indices: [0, 1, 2, 0, 2, 3],
    }),
    material: new Material({ colorMap: faces[i], unlit: true }),
  }));
  return { mesh: new Mesh(self, new Model([{ parts }]), { scale: size }) };
});
