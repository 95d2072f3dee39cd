import * as P from 'proscenium';
import { progress } from '../rules/progress.js';
import { Glow } from '../world/lights.js';
import { distance, pointOf, toward } from '../world/space.js';
import type { Spot } from '../world/space.js';
import { isSheltered } from './brazier.js';
import { heroOf } from './hero.js';
import { Chill } from './lantern.js';

const COLD = '#7df3ff';
const ANGRY = '#ff4d7a';
const HOVER = 1.2;
const SIGHT = 10;
/** It gives up a chase this far from its home. */
const LEASH = 20;

/** Something that a wisp can bite. */
export interface Prey {
  readonly node: P.SceneNode;
  hurt(knockback: P.Vec3): void;
}

/** Drifts about its home, or makes for a `flame`, until it sees the hero. It turns red, and then darts. */
export class Wisp extends P.Entity {
  readonly node: P.SoundSource;
  readonly health: P.Health;
  readonly #mesh: P.Mesh;
  readonly #land: P.Terrain;
  readonly home: P.Vec3;
  readonly #brain: P.BehaviorTree<{ goal: P.Vec3 }>;
  #isReeling = false;
  #time = 0;

  constructor(owner: P.Owner, land: P.Terrain, home: P.Vec3, flame?: Prey) {
    super(owner);
    const node = new P.SoundSource(this, { position: home, referenceDistance: 2, maxDistance: 20, falloff: 'linear' });
    this.node = node;
    this.#land = land;
    this.home = home;
    this.#mesh = new P.Mesh(this, 'wisp', { parent: node, tint: COLD });
    this.health = new P.Health(this, {
      max: 2,
      despawn: true,
      body: { applyImpulse: (push: P.Vec3) => this.#reel(push) },
      onDeath: () => this.#dispel(),
    });
    new Chill(this, node, this.health);
    new Glow(this, node, { color: COLD, intensity: 9, range: 4, size: 1.6 }).halo.opacity = 0.45;
    new P.ParticleEmitter(this, {
      parent: node,
      rate: 12,
      lifetime: 0.9,
      speed: 0.3,
      gravity: -0.1,
      size: 0.3,
      colors: [COLD],
      additive: true,
    });
    new P.Sound(this, 'sounds', { sprite: 'hum', source: node, loop: true, volume: 0.5 }).play();

    const hero = (): Prey => ({
      node: heroOf(this).mesh,
      hurt: (knockback) => heroOf(this).health.damage(1, { knockback }),
    });
    this.#brain = new P.BehaviorTree(this, { goal: home }, (bt) => {
      const hunt = (prey: () => Prey, speed: number) =>
        bt.sequence(
          bt.moveTo(node, () => this.#over(prey().node), { speed, within: 2.3 }),
          bt.action(() => this.#bristle()),
          bt.wait(0.65),
          bt.action((board) => void (board.goal = this.#over(prey().node))),
          bt.succeed(bt.timeout(bt.moveTo(node, 'goal', { speed: 10, within: 0.7 }), 0.4)),
          bt.action(() => this.#bite(prey())),
          bt.wait(0.9),
        );
      const drift = bt.sequence(
        bt.action((board) => void (board.goal = this.#nearHome())),
        bt.succeed(bt.timeout(bt.moveTo(node, 'goal', { speed: 1.4 }), 6)),
        bt.wait(0.8),
      );
      return bt.selector(
        bt.guard(() => this.#isReeling, bt.wait(1)),
        bt.guard(() => this.#seesHero(flame ? 4 : SIGHT), hunt(hero, 3.6)),
        flame ? hunt(() => flame, 2.4) : drift,
      );
    });
  }

  /** It keeps off the ground, and faces the way that it is going. */
  override onForward(dt: number): void {
    const { node } = this;
    const [x, y, z] = node.getPosition();
    const goal = this.#seesHero(SIGHT) ? heroOf(this).mesh : this.#brain.blackboard.goal;
    const [ahead, , along] = toward(node, goal, 1);
    node.setPosition(x, Math.max(y, this.#land.heightAt(x, z) + 0.8), z);
    this.#mesh.setPosition(0, 0.12 * P.sin(3 * (this.#time += dt)), 0).setEuler(0, P.atan2(-ahead, -along), 0);
  }

  #over(spot: Spot): P.Vec3 {
    const [x, y, z] = pointOf(spot);
    return [x, y + HOVER, z];
  }

  #nearHome(): P.Vec3 {
    const [x, z] = [this.home[0], this.home[2]].map((at) => at + this.scene.random.range(-3, 3));
    return this.#over([x, Math.max(this.#land.heightAt(x, z), 0), z]);
  }

  #seesHero(sight: number): boolean {
    const { mesh, health, hasControl } = heroOf(this);
    const isNear = distance(this.node, mesh) < sight && distance(this.home, mesh) < LEASH;
    return isNear && hasControl && !health.dead && !isSheltered(this.scene, mesh);
  }

  #bristle(): void {
    this.node.play('sounds', { sprite: 'hiss' });
    P.tween(this, this.#mesh, { tint: ANGRY, scale: 1.4 }, { duration: 0.3 }).chain(
      this.#mesh,
      { tint: COLD, scale: 1 },
      { duration: 0.4, delay: 0.6 },
    );
  }

  #bite(prey: Prey): void {
    if (distance(this.node, this.#over(prey.node)) < 1.3) prey.hurt(toward(this.node, prey.node, 12));
  }

  #reel(push: P.Vec3): void {
    const position = this.node.getPosition().map((at, axis) => at + push[axis]);
    this.#isReeling = true;
    this.node.play('sounds', { sprite: 'strike' });
    P.tween(
      this,
      this.node,
      { position },
      { duration: 0.6, easing: 'cubicOut', onEnd: () => (this.#isReeling = false) },
    );
  }

  /** What it leaves is the scene's, so as to outlast it. */
  #dispel(): void {
    const { scene, node } = this;
    const burst = new P.ParticleEmitter(scene, {
      position: node.getPosition(),
      burst: 45,
      speed: [2, 6],
      damping: 3,
      gravity: -0.2,
      lifetime: [0.5, 1.1],
      colors: [COLD, 'white'],
      additive: true,
      onEnd: () => burst.destroy(),
    });
    P.playSound(scene, 'sounds', { sprite: 'dispel', source: node });
    const { tally, events } = progress.of(this);
    tally.wisps++;
    events.emit('dispelled');
  }
}
