import * as P from 'proscenium';
import { Glow } from '../world/lights.js';
import { distance, toward } from '../world/space.js';

const REACH = 3.4;
const REST = 0.55;
const BRIGHTNESS = 5;

/** Marks its owner as something that a lantern's flare hurts. */
export class Chill extends P.Component {
  constructor(
    owner: P.Owner,
    readonly node: P.SceneNode,
    readonly health: P.Health,
  ) {
    super(owner);
  }
}

/** The hero's light and weapon. Swung, it flares all round. */
export class Lantern extends P.Entity {
  readonly #bearer: P.SceneNode;
  readonly #arm: P.AnimationLayer;
  readonly #light: P.PointLight;
  readonly #sparks: P.ParticleEmitter;
  #isReady = true;

  constructor(owner: P.Owner, bearer: P.SceneNode, animator: P.Animator) {
    super(owner);
    const lantern = new P.Mesh(this, 'lantern', {
      parent: animator.bone('hand.R'),
      position: [0, -0.04, 0],
      scale: 1.2,
      tint: [2, 2, 2],
    });
    const flame = new P.SceneNode(this, { parent: lantern, position: [0, -0.2, 0] });
    this.#bearer = bearer;
    this.#arm = new P.AnimationLayer(animator, { mask: ['spine'] });
    this.#light = new Glow(this, flame, { intensity: BRIGHTNESS, range: 4.5, size: 0.9 }).light;
    this.#sparks = new P.ParticleEmitter(this, {
      parent: bearer,
      position: [0, 1, 0],
      rate: 0,
      shape: { type: 'circle', radius: 0.6, hollow: true },
      speed: [12, 16],
      damping: 5,
      gravity: -0.3,
      lifetime: [0.3, 0.5],
      size: [0.3, 0.5],
      stretch: 0.04,
      colorOverLife: [[1.6, 0.8, 0.15], '#e8401a'],
      additive: true,
    });
  }

  swing(): void {
    if (!this.#isReady) return;
    this.#isReady = false;
    P.after(this, REST, () => (this.#isReady = true));
    P.after(this, 0.1, () => this.#flare());
    this.#arm.play('swing', { time: 0, fade: 0.05, loop: false, onEnd: () => this.#arm.stop({ fade: 0.2 }) });
    P.playSound(this, 'sounds', { sprite: 'flare' });
  }

  #flare(): void {
    this.#sparks.burst(90);
    this.#light.intensity = 12 * BRIGHTNESS;
    P.tween(this, this.#light, { intensity: BRIGHTNESS }, { duration: 0.4, easing: 'quadOut' });
    for (const { node, health } of P.findAll(this.scene, Chill))
      if (distance(node, this.#bearer) < REACH)
        health.damage(1, { type: 'fire', knockback: toward(this.#bearer, node, 3.5) });
  }
}
