import * as P from 'proscenium';
import { addDrawable, ProceduralMesh } from 'proscenium/extend';
import vertex from './fireflies.vert.glsl';

const SHADER = { name: 'fireflies', vertex, uniforms: ['uSwarm'] };
const COUNT = 120;
const RADIUS = 8;
const HEIGHT = 2.5;

/** A drawable: one node and one draw call, whose instances the vertex shader places. */
export class Fireflies extends P.Visual {
  constructor(owner: P.Owner, options?: P.VisualOptions) {
    super(owner, options);
    const geometry = P.sphere({ radius: 0.025, segments: 6 });
    const material = new P.Material({ color: '#e8ff7a', unlit: true });
    const mesh = new ProceduralMesh(this, {
      model: new P.Model([{ parts: [{ geometry, material }] }]),
      shader: SHADER,
      uniforms: { uSwarm: Float32Array.of(RADIUS, HEIGHT, 0, 0) },
    });
    addDrawable(this, { collect: (context) => context.drawInstances(mesh, COUNT) });
  }
}
