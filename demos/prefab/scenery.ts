import { assetsOf, definePrefab, Material, Mesh, plane } from 'proscenium';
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
