// Plays as a person does: it looks at the game, and changes nothing but by a keyboard, a gamepad or a finger.
import { findAll } from 'proscenium';
import { Crate } from '../entities/crates.js';
import { goalIn } from '../entities/goal.js';
import { Wisp } from '../entities/wisp.js';
import { nextStep } from '../rules/progress.js';
import { distance } from '../world/space.js';

const KEYS = { interact: 'KeyE', flare: 'KeyF', jump: 'Space', drink: 'KeyQ' };
const PAD = { interact: 'PadX', flare: 'PadRT', jump: 'PadA', drink: 'PadLB' };
const THUMB = { interact: 'Use', flare: 'Swing', jump: 'Jump' };

/** Each can `steer` by a stick's right and up, `press` an action, and `choose` a button of a menu. */
export const DEVICES = {
  keyboard(game) {
    const held = new Set();
    const hold = (code, isDown) => {
      if (isDown !== held.has(code)) game[isDown ? 'keyDown' : 'keyUp'](code);
      held[isDown ? 'add' : 'delete'](code);
    };
    return {
      steer(right, up) {
        for (const [code, amount] of Object.entries({ KeyD: right, KeyA: -right, KeyW: up, KeyS: -up }))
          hold(code, amount > 0.38);
      },
      press: (action) => game.tap(KEYS[action]),
      choose: (label) => game.click(label),
    };
  },
  gamepad(game) {
    const pad = game.connectPad();
    return {
      steer: (right, up) => pad.stick('left', right, up),
      press: (action) => pad.tap(PAD[action]),
      async choose(label) {
        for (let i = 0; i < 8 && game.focused !== label; i++) await pad.tap('PadDown');
        expect(game.focused).toBe(label);
        await pad.tap('PadA');
      },
    };
  },
  touch(game) {
    let thumb;
    const tap = async (label) => {
      const finger = game.touch(label);
      await game.step();
      finger.lift();
      await game.step();
    };
    return {
      steer(right, up) {
        const { x, y, width } = game.widgets.find(({ name }) => name === 'move')?.rect ?? {};
        if ((right || up) && width)
          return (thumb ??= game.touch('move')).move(x + (width * (1 + right)) / 2, y + (width * (1 - up)) / 2);
        thumb?.lift();
        thumb = undefined;
      },
      press: (action) => THUMB[action] && tap(THUMB[action]),
      choose: tap,
    };
  },
};

const level = ([x, , z]) => [x, 0, z];

export class Player {
  /** Whether it swings at wisps and drinks its tea. */
  fights = true;

  constructor(game, device = 'keyboard') {
    this.game = game;
    Object.assign(this, DEVICES[device](game));
  }

  get here() {
    return this.game.scene.hero.character.getPosition();
  }

  get step() {
    return nextStep(this.game.scene.progress);
  }

  /** Does `act` every few ticks until `isDone`, and fails if that takes over a minute and a half. */
  async until(isDone, act = () => {}, ticks = 3) {
    const { scene } = this.game;
    for (let spent = 0; !isDone(); spent += ticks) {
      if (spent > 5400) throw new Error(`Stuck at ${this.here.map(Math.round)}, with ${this.game.texts.join(' | ')}`);
      await act();
      await this.game.step(ticks);
      if (this.game.scene === scene && this.fights) await this.#defend();
    }
    this.steer(0, 0);
  }

  /** The camera is never turned, so up on the stick is north. */
  head([x, , z]) {
    const right = x - this.here[0];
    const up = this.here[2] - z;
    const length = Math.hypot(right, up) || 1;
    this.steer(right / length, up / length);
  }

  /** Goes straight, and steps round whatever stops it. */
  async walkTo(goal, within = 1) {
    let last = undefined;
    let detour = 0;
    let side = 1;
    await this.until(
      () => distance(level(this.here), level(goal)) < within,
      () => {
        const [x, , z] = this.here;
        if (detour-- < -6 && distance(last, this.here) < 0.06) {
          detour = 8 + 3 * Math.abs(side);
          side = -Math.sign(side) * (Math.abs(side) + 1);
        }
        this.head(detour > 0 ? [x - side * (goal[2] - z), 0, z + side * (goal[0] - x)] : goal);
        last = this.here;
      },
      within < 1 ? 1 : 3,
    );
  }

  async walk(...points) {
    for (const [x, z] of points) await this.walkTo([x, 0, z], 0.3);
  }

  async begin() {
    await this.choose('New game');
    await this.game.step(40);
    await this.choose('Skip');
    await this.game.step(2);
  }

  async meetKeeper() {
    await this.walk([0, 55]);
    await this.walkTo(goalIn(this.game.scene.level), 2.2);
    await this.game.step(5);
    await this.press('interact');
    await this.game.step(2);
    for (const label of ['I will light it', 'Continue']) await this.choose(label);
    await this.game.step(3);
  }

  /** Follows the HUD's mark to each ember that it lacks, and then to the fire. */
  async lightFire() {
    const { level, progress } = this.game.scene;
    while (!progress.bag.has('ember', 3)) await this.walkTo(goalIn(level), 1.2);
    await this.walkTo(goalIn(level), 2.2);
    await this.game.step(2);
    await this.press('interact');
    await this.game.step(3);
  }

  /** Pushes the crate that is nearest to `from` along one axis, as far as `to`. */
  async push(from, to) {
    const crate = findAll(this.game.scene, Crate).find(
      ({ body }) => distance(level(body.getPosition()), [from[0], 0, from[1]]) < 1.5,
    );
    const [x, z] = [0, 1].map((axis) => Math.sign(to[axis] - from[axis]));
    const at = () => crate.body.getPosition();
    await this.walk([at()[0] - 1.4 * x, at()[2] - 1.4 * z]);
    await this.until(
      () => (at()[0] - to[0]) * x + (at()[2] - to[1]) * z > -0.2,
      () => this.steer(x, -z),
    );
    await this.game.step(20);
  }

  async loadScale() {
    await this.walk([0, -16], [0, -23], [4.6, -23]);
    await this.push([3, -26], [-3, -26]);
    await this.walk([1, -34], [6.2, -34], [6.2, -32.6], [9.6, -32.6]);
    await this.push([8, -34.5], [-8, -34.5]);
    await this.walk([-1, -29]);
    await this.push([-3, -26], [-6, -26]);
    await this.walk([-4.4, -24.4]);
    await this.push([-6, -26], [-6, -34.5]);
  }

  async rideLift() {
    await this.walk([0, -33], [0, -37.6]);
    await this.until(() => this.step.quest === 'light');
    await this.walk([0, -48]);
  }

  /** Stays by the hearth, and goes for whichever wisp is nearest to it. */
  async guard() {
    const { scene } = this.game;
    const hearth = scene.level.getObject('Hearth').position;
    await this.until(
      () => this.game.scene !== scene,
      () => {
        const places = findAll(scene, Wisp).map(({ node }) => node.getPosition());
        const [foe] = places
          .filter((place) => distance(place, hearth) < 6)
          .sort((a, b) => distance(a, hearth) - distance(b, hearth));
        if (foe && distance(foe, this.here) > 2.8) this.head(foe);
        else this.steer(0, 0);
      },
    );
  }

  async #defend() {
    const { scene } = this.game;
    if (findAll(scene, Wisp).some(({ node }) => distance(node, this.here) < 3.2)) await this.press('flare');
    if (this.game.scene === scene && scene.hero.health.current < 3) await this.press('drink');
  }
}
