import * as P from 'proscenium';
import { vec3 } from 'proscenium/math';
import { Banner, Flames, Globe, Knot, Shapes } from './exhibits.js';
import { Fireflies } from './fireflies.js';
import { BLADE, sowGrass } from './grass.js';

const HINT = 'Point at or tap an object';

export class Gallery extends P.Scene<never, { blades: number }> {
  static override async load(assets: P.Assets): Promise<void> {
    const flame = await P.loadTexture(assets, 'flame.png');
    assets.models.add(
      'flame',
      new P.SpriteSheet(flame, { columns: 4, rows: 4, anchor: [0.5, 0.95], facing: 'upright' }),
    );
    assets.models.add('blade', BLADE);
    assets.models.add('soil', {
      geometry: P.circle({ radius: 1, segments: 64 }),
      material: new P.Material({ color: '#1c3320', unlit: true }),
    });
    assets.models.add('plinth', {
      geometry: P.cylinder({ radius: 1, height: 0.9 }),
      material: new P.Material({ color: '#5b6485' }),
    });
  }

  readonly boom = new P.SceneNode(this, { position: [0, 2.2, 0] }).tilt(-0.2);
  readonly camera = new P.Camera(this, { parent: this.boom, position: [0, 0, 12.5], fov: 40 });
  readonly sun = new P.DirectionalLight(this, { direction: [-1, -2, -1.5], intensity: 2.8 });
  readonly soil = new P.Mesh(this, 'soil', { name: HINT }).tilt(-Math.PI / 2);
  readonly caption = new P.Label(this, { text: HINT, anchor: 'bottom', size: 16, background: '#0009' });
  /** A dot on the line or point that was picked. A line of no length is drawn as its round caps. */
  readonly marker = new P.Lines(this, {
    lines: [{ from: [0, 0, 0], to: [0, 0, 0] }],
    width: 12,
    onTop: true,
    visible: false,
  });
  #grass: P.Instances | undefined;

  override onEnter(): void {
    this.background = '#131733';
    this.ambient = [0.2, 0.2, 0.3];
    const lit = new Shapes(this, [-5.4, 0.45, 1], false);
    new Shapes(this, [-2.8, 0.45, 0], true);
    new Flames(this, [0, 0.45, -0.3]);
    new Knot(this, [2.8, 0.45, 0]);
    new Globe(this, [5.4, 0.45, 1]);
    new Banner(this, [0, 4.9, -5], lit.stand);
    new Fireflies(this, { position: [0, 0.8, 0] });
    const { random } = this;
    const stars = Array.from({ length: 900 }, () => {
      const position = [random.range(-1, 1), random.range(0, 0.6), random.range(-1, 1)];
      vec3.scale(position, vec3.normalize(position, position), 300);
      return { position, size: random.range(1, 3) };
    });
    new P.Points(this, { name: 'Stars', points: stars, color: '#c9d2ff' });
    this.onForward();
  }

  override onForward(): void {
    if (this.#grass?.count !== this.data.blades) {
      this.#grass?.destroy();
      this.#grass = sowGrass(this, this.data.blades);
      this.soil.setScale(0.062 * Math.sqrt(this.data.blades));
    }
    const { isDown, x, y, dx, dy } = this.input.pointer;
    if (isDown) {
      const [tilt, pan] = this.boom.getEuler();
      this.boom.setEuler(Math.max(-1.3, Math.min(0.1, tilt - dy / 300)), pan - dx / 300, 0);
    }
    if (this.input.popPointer('click') ?? (!isDown && (dx || dy))) this.#pointAt(x, y);
  }

  #pointAt(x: number, y: number): void {
    const { caption, marker } = this;
    const hit = P.pick(this.camera, x, y, {
      types: ['triangle', 'line', 'point'],
      threshold: 4,
      filter: (node) => node !== marker,
    });
    caption.text = hit ? (hit.node.ancestors.at(-1) ?? hit.node).name : HINT;
    marker.visible = false;
    if (!hit || hit.type === 'triangle') return;
    caption.text += `: ${hit.type} ${hit.index}`;
    marker.setParent(hit.node).setWorldPosition(hit.point).teleport();
    marker.visible = true;
  }
}
