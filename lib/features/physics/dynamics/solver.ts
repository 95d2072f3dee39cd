import * as Cannon from 'cannon-es';
import type { PatchNarrowphase } from '../collision/narrowphase.js';
import type { Pair } from '../collision/pair.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import { bounce, solveContacts, tally, warmStart } from './contact-passes.js';
import { ENTRY } from './contact-layout.js';
import { ContactRows } from './contact-rows.js';
import type { ContactList } from './contact-rows.js';
import type { JointConstraint } from './joint-constraint.js';
import { RESTLESS } from './state-layout.js';
import { Softness, stateOf, SolverBodies } from './solver-bodies.js';

/**
 * The stiffness of contacts and joints, as a share of the rate of substeps. From about 0.3, the two sweeps of a substep
 * lag so far behind a tall stack that they shake it. Below 0.26, twenty half-metre boxes buckle under their own weight.
 */
const STIFFNESS = 0.28;
const DAMPING_RATIO = 1;
/** The most further sweeps that follow one, and the most contacts and joints that they solve in all. */
const MAX_SWEEPS = 64;
const BUDGET = 256;

function sweep(
  contacts: ContactList,
  links: readonly JointConstraint[],
  s: Float64Array,
  rate: number,
  isForward: boolean,
  softness?: Softness,
): void {
  for (let i = 0; i < links.length; i++) links[isForward ? i : links.length - 1 - i].solve(s, rate, softness);
  solveContacts(contacts, s, rate, isForward, softness);
}

/**
 * Soft constraints in small steps, each started from the last (Macklin et al. 2019; Catto 2024). cannon-es's own solver
 * limits friction by a body's weight and not by the force at the contact, and starts each step from nothing, so that
 * nothing slides and stacks fall.
 */
export class SubstepSolver extends Cannon.Solver {
  substeps = 4;
  iterations = 1;
  /** The pairs that have started or stopped touching. Whoever reads it empties it. */
  readonly changed: Pair[] = [];
  readonly #states = new SolverBodies();
  readonly #contacts = new ContactRows();
  readonly #softness = new Softness();
  readonly #links: JointConstraint[] = [];
  readonly #restless: ContactList = { data: this.#contacts.data, entries: new Int32Array(BUDGET * ENTRY), end: 0 };
  #step = 0;

  override solve(dt: number, world: Cannon.World): number {
    const rigids = world.bodies as RigidBodyState[];
    const pairs = (world.narrowphase as PatchNarrowphase).pushing;
    const states = this.#states;
    const contacts = this.#contacts;
    const links = this.#gatherLinks(rigids);
    const rate = this.substeps / dt;
    this.#softness.tune(STIFFNESS * rate, DAMPING_RATIO, 1 / rate);
    states.load(rigids, world.gravity, 1 / rate);
    const s = states.data;
    contacts.load(pairs, s);
    for (const link of links) link.build(s, rate);

    for (let substep = 0; substep < this.substeps; substep++) {
      states.accelerate();
      for (const link of links) link.warmStart(s);
      warmStart(contacts, s);
      for (let iteration = 0; iteration < this.iterations; iteration++)
        sweep(contacts, links, s, rate, iteration % 2 === 0, this.#softness);
      this.#calm(rate, this.#softness);
      states.move(1 / rate);
      for (const link of links) link.build(s, rate);
      sweep(contacts, links, s, rate, false);
      this.#calm(rate);
      tally(contacts);
    }
    bounce(contacts, s);
    contacts.store(s, this.changed);
    states.store(rigids);
    return this.substeps * this.iterations;
  }

  /**
   * Sweeps again and again, but only around the bodies that are still being shaken. One sweep passes little of a heavy
   * body's weight through a light one, so it would sink in and be thrown back. A whole heap that is falling is left be.
   */
  #calm(rate: number, softness?: Softness): void {
    const s = this.#states.data;
    const some = this.#restless;
    some.data = this.#contacts.data;
    for (let budget = BUDGET, round = 0; round < MAX_SWEEPS; round++) {
      // Among few contacts the unrest may spread. Among many, looking through them all again would cost too much.
      const { entries, end } = round === 0 || this.#contacts.end < ENTRY * BUDGET ? this.#contacts : some;
      s[RESTLESS] = some.end = 0;
      const links = this.#links.filter(
        ({ bodyA, bodyB }) => s[stateOf(bodyA) + RESTLESS] + s[stateOf(bodyB) + RESTLESS] > 0,
      );
      budget -= links.length;
      for (let entry = 0; entry < end && budget > 0; entry += ENTRY) {
        if (s[entries[entry] + RESTLESS] + s[entries[entry + 1] + RESTLESS] === 0) continue;
        for (let i = 0; i < ENTRY; i++) some.entries[some.end++] = entries[entry + i];
        budget--;
      }
      if (some.end + links.length === 0) return;
      if (budget <= 0) return this.#states.calm();
      for (let entry = 0; entry < some.end; entry += ENTRY)
        s[some.entries[entry] + RESTLESS] = s[some.entries[entry + 1] + RESTLESS] = 0;
      for (const { bodyA, bodyB } of links) s[stateOf(bodyA) + RESTLESS] = s[stateOf(bodyB) + RESTLESS] = 0;
      sweep(some, links, s, rate, (round % 2 === 0) === !softness, softness);
    }
  }

  #gatherLinks(rigids: readonly RigidBodyState[]): JointConstraint[] {
    const links = this.#links;
    links.length = 0;
    this.#step++;
    for (let i = 0; i < rigids.length; i++) {
      for (let k = 0; k < rigids[i].links.length; k++) {
        const link = rigids[i].links[k];
        if (link.step !== this.#step) links.push(link);
        link.step = this.#step;
      }
    }
    return links;
  }
}
