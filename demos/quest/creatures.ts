import * as P from 'proscenium';
import { distance, keptIn } from './hollow.js';
import { controls, items, progress, tuning } from './rules.js';

const REACH = 1.9;
const GAIT = P.blend1D('speed', [
  { at: 0, motion: 'idle' },
  { at: 4, motion: 'run' },
]);

const flash = (mesh: P.Mesh, from: P.Color, to: P.Color): unknown =>
  P.tween(mesh, Object.assign(mesh, { tint: from }), { tint: to }, { duration: 0.35 });

export class Hero extends P.Entity {
  readonly mesh = new P.Mesh(this, 'robot', { position: [0, 0, 2] });
  readonly animator = new P.Animator(this, this.mesh, { parameters: { speed: 0 } }).play(GAIT);
  readonly stride = new P.RootMotion(this.animator, { onMove: () => {} });
  readonly actions = new P.Actions(this, controls);
  readonly health = new P.Health(this, { invulnerableTime: 0.8, onDamage: () => flash(this.mesh, 'red', 'white') });
  readonly hands = new P.Collector(this, progress.of(this).bag, this.mesh);

  override onForward(dt: number): void {
    const { actions, mesh } = this;
    const { speed } = tuning.of(this).hero;
    const [x, , z] = mesh.getPosition();
    const [right, up] = actions.vector('move');
    if (right || up)
      mesh.setPosition(keptIn([x + right * speed * dt, 0, z - up * speed * dt])).setEuler(0, P.atan2(-right, up), 0);
    this.animator.parameters.speed +=
      (speed * distance([right, 0, up], [0, 0, 0]) - this.animator.parameters.speed) * 0.25;
    if (actions.pop('drink')) progress.of(this).bag.use('tonic', this.health);
    if (actions.pop('strike')) this.#strike();
  }

  #strike(): void {
    const here = this.mesh.getPosition();
    const sweep = new P.Mesh(this, 'sweep', { position: [here[0], 0.5, here[2]], scale: 0.4 });
    P.tween(
      this,
      sweep,
      { scale: REACH, opacity: 0 },
      { duration: 0.3, easing: 'quadOut', onEnd: () => sweep.destroy() },
    );
    for (const slime of P.findAll(this.scene, Slime)) {
      const there = slime.node.getPosition();
      const gap = distance(here, there) || 1;
      const knockback = there.map((value, axis) => (1.6 * (value - here[axis])) / gap);
      if (gap < REACH + 0.5) slime.health.damage(tuning.of(this).hero.damage, { knockback });
    }
  }
}

/** Wanders near its home, and goes for a hero that it sees. */
export class Slime extends P.Entity {
  readonly home: P.Vec3;
  readonly node: P.SceneNode;
  readonly health: P.Health;
  readonly brain;

  constructor(owner: P.Owner, home: P.Vec3) {
    super(owner);
    const node = new P.SceneNode(this, { position: home });
    const { slime } = tuning.of(this);
    const { random } = this.scene;
    const blob = new P.Mesh(this, 'slime', {
      parent: node,
      position: [0, 0.36, 0],
      scale: [1.2, 0.8, 1.2],
      tint: '#a45cff',
    });
    P.tween(
      this,
      blob,
      { scale: [0.95, 1.1, 0.95], position: [0, 0.56, 0] },
      { duration: 0.45, easing: 'sineInOut', pingPong: true, times: Infinity },
    );
    this.home = home;
    this.node = node;

    const applyImpulse = (push: P.Vec3): unknown => {
      const position = keptIn(node.getPosition().map((value, axis) => value + push[axis]) as P.Vec3);
      return P.tween(this, node, { position }, { duration: 0.25, easing: 'cubicOut' });
    };
    const onDamage = (): unknown => flash(blob, 'white', '#a45cff');
    this.health = new P.Health(this, {
      max: 15,
      armor: 1,
      despawn: true,
      body: { applyImpulse },
      onDamage,
      onDeath: () => this.#burst(),
    });

    const hero = (): Hero => P.findOne(this.scene, Hero)!;
    const gap = (): number => distance(node.getPosition(), hero().mesh.getPosition());
    this.brain = new P.BehaviorTree(this, { goal: home }, (bt) =>
      bt.selector(
        bt.guard(
          () => gap() < slime.sight && progress.of(this).quests.status('beacon') === 'active',
          bt.sequence(
            bt.moveTo(node, () => hero().mesh, { speed: slime.speed, within: 0.9 }),
            bt.action(() => void hero().health.damage(slime.damage, { source: this })),
            bt.wait(0.9),
          ),
        ),
        bt.sequence(
          bt.action(
            (board) => void (board.goal = keptIn([home[0] + random.range(-2, 2), 0, home[2] + random.range(-2, 2)])),
          ),
          bt.timeout(bt.moveTo(node, 'goal', { speed: 0.8 }), 4),
          bt.wait(1),
        ),
      ),
    );
    // Until the warden has asked, there is nothing to fight over.
    new P.Script(this, {
      update: () => (this.health.invincible = progress.of(this).quests.status('beacon') === 'unstarted'),
    });
  }

  #burst(): void {
    const { scene } = this;
    const [x, , z] = this.node.getPosition();
    new P.Pickup(scene, { item: 'ember', model: items.ember.model, position: [x, 0.4, z], radius: 1 });
    const spray = new P.ParticleEmitter(scene, {
      position: [x, 0.5, z],
      burst: 40,
      speed: [2, 5],
      lifetime: 0.6,
      colors: ['#a45cff'],
      onEnd: () => spray.destroy(),
    });
    const slow = new P.TimeScale(scene, 0.25);
    P.after(scene, 0.08, () => slow.destroy());
    progress.of(this).events.emit('slain', 'slime');
  }
}
