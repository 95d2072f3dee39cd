import * as P from 'proscenium';

/** Each threshold is the speed at which that clip covers ground. */
const GAIT = P.blend1D('speed', [
  { at: 0, motion: 'idle' },
  { at: 1.1, motion: 'walk' },
  { at: 3.2, motion: 'run' },
]);
const LEVELS = [{ model: 'runner', until: 16 }, { model: 'runner, far' }];
const COLORS = ['#ffffff', '#ff6b57', '#ffb938', '#57d39b', '#4aa8ff', '#a98bff', '#ff8fc7'];

/** Goes round the square in a lane of its own. Its clips carry it: all that it sets is a speed and a heading. */
export class Runner extends P.Entity {
  readonly mesh: P.LodMesh;
  readonly animator: P.Animator<'speed'>;
  readonly arm: P.AnimationLayer;
  readonly states: P.StateMachine<'stand' | 'stroll' | 'hurry'>;
  readonly #lane: number;
  readonly #place: P.Vec3 = [0, 0, 0];
  #wanted = 0;

  constructor(owner: P.Owner, lane: number) {
    super(owner);
    const { random } = this.scene;
    const angle = random.range(0, 2 * Math.PI);
    const position = [lane * P.cos(angle), 0, lane * P.sin(angle)];
    this.#lane = lane;
    this.mesh = new P.LodMesh(this, LEVELS, { position, scale: random.range(0.85, 1.1), tint: random.pick(COLORS) });
    this.animator = new P.Animator(this, this.mesh, { parameters: { speed: random.range(0, 3.2) } });
    this.animator.play(GAIT, { time: random.range(0, 3) });
    this.arm = new P.AnimationLayer(this.animator, { mask: ['shoulder.R', 'neck'] });
    new P.RootMotion(this.animator);
    if (random.next() < 0.08) {
      const grip = { parent: this.animator.bone('hand.L'), position: [0, -0.05, 0], inherit: { rotation: false } };
      new P.Mesh(this, 'balloon', { ...grip, tint: random.pick(COLORS.slice(1)) });
    }

    const pace = (speed: number, ...next: ('stand' | 'stroll' | 'hurry')[]): P.State => ({
      enter: () => {
        this.#wanted = speed;
        if (speed === 0) this.wave();
        P.after(this, random.range(2, 9), () => this.states.go(random.pick(next)));
      },
    });
    this.states = new P.StateMachine(
      this,
      { stand: pace(0, 'stroll'), stroll: pace(1.1, 'stand', 'hurry', 'hurry'), hurry: pace(3.2, 'stroll') },
      random.pick(['stand', 'stroll', 'stroll', 'stroll', 'hurry', 'hurry'] as const),
    );
    this.onForward(0);
  }

  wave(): void {
    this.arm.play('wave', { fade: 0.25, loop: false, rate: 0.7, onEnd: () => this.arm.stop({ fade: 0.4 }) });
  }

  override onForward(dt: number): void {
    const { parameters } = this.animator;
    const gap = this.#wanted - parameters.speed;
    if (gap !== 0)
      parameters.speed = Math.abs(gap) <= 2.5 * dt ? this.#wanted : parameters.speed + Math.sign(gap) * 2.5 * dt;
    const [x, , z] = this.mesh.getPosition(this.#place);
    const drift = Math.sqrt(x * x + z * z) - this.#lane;
    this.mesh.setEuler(0, P.atan2(-z, x) + 0.3 * drift, 0);
  }
}
