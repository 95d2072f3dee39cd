import { cos, defineRenderer, Geometry, Instances, Material, sin } from 'proscenium';
import type { ModelPart, Scene } from 'proscenium';
import fragment from './grass.frag.glsl';
import vertex from './grass.vert.glsl';

/** A batch renderer of the demo's own: two shaders, and one attribute for each blade. */
const windRenderer = defineRenderer({ name: 'wind', layout: { stiffness: 'float' }, vertex, fragment });

export const BLADE: ModelPart = {
  geometry: new Geometry({ positions: [-0.09, 0, 0, 0.09, 0, 0, 0, 1, 0] }),
  material: new Material({ color: '#7fc860', doubleSided: true }),
  renderer: windRenderer,
  margin: 0.5, // as far as the wind can bend it
};

/** A round lawn, which grows wider and not thicker. */
export function sowGrass(scene: Scene, count: number): Instances {
  const { random } = scene;
  const place = (i: number) => {
    // Successive blades are a golden angle apart, as a sunflower's seeds are.
    const out = 0.062 * Math.sqrt(i);
    const turn = 2.39996 * i;
    const facing = random.range(0, Math.PI);
    return {
      position: [out * cos(turn), 0, out * sin(turn)],
      rotation: [0, sin(facing), 0, cos(facing)],
      scale: random.range(0.25, 0.5),
      tint: [random.range(0.6, 1.3), random.range(0.7, 1), 0.8],
      attributes: { stiffness: random.range(1, 2) },
    };
  };
  return new Instances(scene, 'blade', { name: 'Instances with a custom shader', count, place });
}
