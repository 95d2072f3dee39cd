import * as P from 'proscenium';
import { controls } from '../rules/controls.js';
import { progress } from '../rules/progress.js';
import { Lantern } from './lantern.js';
import { useAt } from './usable.js';
import type { Use } from './usable.js';

const SPEED = 4.8;
const JUMP = 6.2;
/** Water deeper than this sends the hero back to dry land. */
const WADING = 0.9;

const GAIT = P.blend1D('speed', [
  { at: 1.5, motion: 'walk' },
  { at: 4.6, motion: 'run' },
]);

export class Hero extends P.Entity {
  readonly actions = new P.Actions(this, controls);
  readonly character = new P.CharacterController(this, { height: 1.7, gravityScale: 1.8 });
  readonly mesh = new P.Mesh(this, 'sailor').follow(this.character);
  readonly animator = new P.Animator(this, this.mesh, { parameters: { speed: 0 } }).play('idle');
  readonly lantern = new Lantern(this, this.mesh, this.animator);
  readonly hands = new P.Collector(this, progress.of(this).bag, this.mesh);
  readonly health = new P.Health(this, {
    max: 5,
    invulnerableTime: 1,
    body: { applyImpulse: (push: P.Vec3) => (this.#velocity = [push[0], push[2]]) },
    onDamage: () => this.#flinch(),
    onHeal: () => this.#sound('drink'),
  });
  readonly camera = new P.ThirdPersonCamera(this, {
    focus: this.character,
    fov: 55,
    far: 3000,
    distance: 7.5,
    minDistance: 3,
    maxDistance: 12,
    pitch: -0.14,
    minPitch: -1.2,
    maxPitch: 0.35,
    offset: [0, 2.2, 0],
    sensitivity: 0.0035,
  });
  /** False during a flight of the camera or a talk. */
  hasControl = true;
  /** What `interact` would use now. */
  atHand: Use | undefined;
  /** Where the sea would put the hero back. */
  dryLand: P.Vec3 = [0, 0, 0];
  /** Over the ground, as x and z. */
  #velocity = [0, 0];
  #airborne = 0;

  constructor(owner: P.Owner) {
    super(owner);
    for (const [clip, seconds] of Object.entries({ walk: 0.8, run: 0.56 }))
      for (const share of [0, 0.5]) this.animator.at(clip, share * seconds, () => this.#sound('step', 0.3));
  }

  override onForward(dt: number): void {
    const { actions, character } = this;
    const isFree = this.hasControl && !this.health.dead;
    this.#walk(isFree ? this.camera.groundVector(actions.vector('move')) : [0, 0], dt);
    this.#airborne = character.grounded ? 0 : this.#airborne + dt;
    this.#animate();
    this.#keepAshore();

    this.atHand = isFree ? useAt(this.scene, this.mesh) : undefined;
    if (!isFree) return;
    if (actions.pop('jump')) character.jump(JUMP);
    if (actions.pop('flare')) this.lantern.swing();
    if (actions.pop('interact')) this.atHand?.use();
    if (actions.pop('drink')) progress.of(this).bag.use('tea', this.health);
  }

  /** An upright phone gets a wider lens, or wisps would come from off its sides. */
  override onFrame(): void {
    const { width, height } = this.scene.engine.ports.platform.fitSurface();
    const fov = width < height ? 80 : 55;
    if (fov !== this.camera.fov) this.camera.fov = fov;
  }

  #walk(wanted: number[], dt: number): void {
    const { character } = this;
    const grip = 1 - P.pow(0.5, dt / 0.05);
    this.#velocity = this.#velocity.map((now, axis) => now + (SPEED * wanted[axis] - now) * grip);
    const [x, z] = this.#velocity;
    character.walk(x, z);
    if (!wanted[0] && !wanted[1]) return;
    const turn = P.atan2(-wanted[0], -wanted[1]) - character.heading;
    character.heading += P.atan2(P.sin(turn), P.cos(turn)) * grip;
  }

  #animate(): void {
    const { animator } = this;
    const [x, , z] = this.character.getVelocity();
    animator.parameters.speed += (Math.sqrt(x * x + z * z) - animator.parameters.speed) * 0.3;
    const { speed } = animator.parameters;
    if (this.health.dead) animator.play('sink', { fade: 0.15, loop: false });
    else if (this.#airborne > 0.1) animator.play('leap', { fade: 0.15 });
    else animator.play(speed > 0.3 ? GAIT : 'idle', { fade: 0.15 });
  }

  #keepAshore(): void {
    const { character } = this;
    const here = character.getPosition();
    if (character.grounded && here[1] > 0.4) this.dryLand = here;
    if (here[1] > -WADING) return;
    this.#sound('splash');
    this.#velocity = [0, 0];
    character.setPosition(this.dryLand);
  }

  #flinch(): void {
    this.#sound('hurt');
    this.mesh.tint = [3, 0.4, 0.5];
    P.tween(this, this.mesh, { tint: 'white' }, { duration: 0.6 });
  }

  #sound(sprite: string, volume = 1): void {
    P.playSound(this, 'sounds', { sprite, volume, rate: this.scene.random.range(0.92, 1.08) });
  }
}

export const heroOf = ({ scene }: P.Entity): Hero => P.findOne(scene, Hero)!;
