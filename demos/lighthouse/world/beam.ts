import {
  cylinder,
  defineMaterialExtension,
  Entity,
  Material,
  Mesh,
  Model,
  SceneNode,
  SpotLight,
  Sprite,
  tween,
} from 'proscenium';
import type { Owner } from 'proscenium';
import fragment from './beam.frag.glsl';
import vertex from './beam.vert.glsl';

const LENGTH = 220;
const DIP = 0.17;
const COLOR = '#ffe6a8';

const haze = defineMaterialExtension({ name: 'haze', vertex, fragment });

export function beamModel(): Model {
  const geometry = cylinder({ radius: 1, topRadius: 0.04, segments: 24 });
  const material = new Material({ color: COLOR, unlit: true, alphaMode: 'blend', extensions: [haze()] });
  return new Model([{ parts: [{ geometry, material }] }]);
}

/** The great lamp, alight: two shafts that turn, each with a spot that lights the water. */
export class Beam extends Entity {
  readonly #rotor: SceneNode;

  constructor(owner: Owner, lens: Mesh, heading: number) {
    super(owner);
    this.#rotor = new SceneNode(this, { parent: lens }).pan(heading);
    tween(this, lens, { tint: [3, 4, 5] }, { duration: 1.5 });
    tween(
      this,
      new Sprite(this, 'halo', { parent: lens, scale: 0.1, tint: COLOR }),
      { scale: 16 },
      { duration: 2, easing: 'cubicOut' },
    );
    for (const side of [0, Math.PI]) {
      const parent = new SceneNode(this, { parent: this.#rotor }).pan(side).tilt(-DIP);
      const shaft = new Mesh(this, 'beam', {
        parent,
        position: [0, 0, -LENGTH / 2],
        scale: [22, LENGTH, 22],
        opacity: 0,
      });
      const spot = new SpotLight(this, { parent, color: COLOR, intensity: 0, range: 400, outerAngle: 0.12 });
      tween(this, shaft.tilt(Math.PI / 2), { opacity: 0.85 }, { duration: 2 });
      tween(this, spot, { intensity: 1.2e6 }, { duration: 2 });
    }
  }

  override onForward(dt: number): void {
    this.#rotor.pan(0.35 * dt);
  }
}
