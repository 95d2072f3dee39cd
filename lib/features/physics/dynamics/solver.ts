import * as Cannon from 'cannon-es';
import type { PatchNarrowphase } from '../collision/narrowphase.js';
import type { Pair } from '../collision/pair.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import { applyRestitution, solveContacts, accumulateImpulses, warmStart } from './contact-passes.js';
import { ENTRY } from './contact-layout.js';
import { ContactRows } from './contact-rows.js';
import type { ContactList } from './contact-rows.js';
import type { JointConstraint } from './joint-constraint.js';
import { UNCONVERGED } from './state-layout.js';
import { Softness, stateOf, SolverBodies } from './solver-bodies.js';

/**
 * The stiffness of contacts and joints, as a fraction of the substep rate. From about 0.3, the two sweeps of a substep
 * lag so far behind a tall stack that they shake it. Below 0.26, twenty half-meter boxes buckle under their own weight.
 */
const STIFFNESS = 0.28;
const DAMPING_RATIO = 1;
/** The maximum number of extra sweeps after a regular sweep, and of contacts and joints that they solve in total. */
const MAX_SWEEPS = 64;
const BUDGET = 256;

function sweep(
  contacts: ContactList,
  joints: readonly JointConstraint[],
  s: Float64Array,
  rate: number,
  isForward: boolean,
  softness?: Softness,
): void {
  for (let i = 0; i < joints.length; i++) joints[isForward ? i : joints.length - 1 - i].solve(s, rate, softness);
  solveContacts(contacts, s, rate, isForward, softness);
}

/**
 * A substepping solver with soft constraints and warm starting (Macklin et al. 2019; Catto 2024). The solver of
 * cannon-es limits friction by a body's weight rather than by the contact force, and has no warm starting, so nothing
 * slides and stacks fall.
 */
export class SubstepSolver extends Cannon.Solver {
  substeps = 4;
  iterations = 1;
  /** The pairs that have started or stopped touching. The reader must empty the list. */
  readonly changed: Pair[] = [];
  readonly #states = new SolverBodies();
  readonly #contacts = new ContactRows();
  readonly #softness = new Softness();
  readonly #joints: JointConstraint[] = [];
  readonly #unconverged: ContactList = { data: this.#contacts.data, entries: new Int32Array(BUDGET * ENTRY), end: 0 };
  #step = 0;

  override solve(dt: number, world: Cannon.World): number {
    const rigids = world.bodies as RigidBodyState[];
    const pairs = (world.narrowphase as PatchNarrowphase).contactPairs;
    const states = this.#states;
    const contacts = this.#contacts;
    const joints = this.#gatherJoints(rigids);
    const rate = this.substeps / dt;
    this.#softness.tune(STIFFNESS * rate, DAMPING_RATIO, 1 / rate);
    states.load(rigids, world.gravity, 1 / rate);
    const s = states.data;
    contacts.load(pairs, s);
    for (const joint of joints) joint.build(s, rate);

    for (let substep = 0; substep < this.substeps; substep++) {
      states.integrateVelocities();
      for (const joint of joints) joint.warmStart(s);
      warmStart(contacts, s);
      for (let iteration = 0; iteration < this.iterations; iteration++)
        sweep(contacts, joints, s, rate, iteration % 2 === 0, this.#softness);
      this.#refine(rate, this.#softness);
      states.integratePositions(1 / rate);
      for (const joint of joints) joint.build(s, rate);
      sweep(contacts, joints, s, rate, false);
      this.#refine(rate);
      accumulateImpulses(contacts);
    }
    applyRestitution(contacts, s);
    contacts.store(s, this.changed);
    states.store(rigids);
    return this.substeps * this.iterations;
  }

  /**
   * Runs extra sweeps, only around the bodies that have not converged. One sweep passes little of a heavy body's weight
   * through a light body, so the heavy body would sink in and be thrown back. A whole falling pile is left alone.
   */
  #refine(rate: number, softness?: Softness): void {
    const s = this.#states.data;
    const subset = this.#unconverged;
    subset.data = this.#contacts.data;
    for (let budget = BUDGET, round = 0; round < MAX_SWEEPS; round++) {
      // With few contacts the unconverged set may grow. With many, scanning them all again would cost too much.
      const { entries, end } = round === 0 || this.#contacts.end < ENTRY * BUDGET ? this.#contacts : subset;
      subset.end = 0;
      s[UNCONVERGED] = 0;
      const joints = this.#joints.filter(
        ({ bodyA, bodyB }) => s[stateOf(bodyA) + UNCONVERGED] + s[stateOf(bodyB) + UNCONVERGED] > 0,
      );
      budget -= joints.length;
      for (let entry = 0; entry < end && budget > 0; entry += ENTRY) {
        if (s[entries[entry] + UNCONVERGED] + s[entries[entry + 1] + UNCONVERGED] === 0) continue;
        for (let i = 0; i < ENTRY; i++) subset.entries[subset.end++] = entries[entry + i];
        budget--;
      }
      if (subset.end + joints.length === 0) return;
      if (budget <= 0) return this.#states.clearUnconverged();
      for (let entry = 0; entry < subset.end; entry += ENTRY) {
        s[subset.entries[entry] + UNCONVERGED] = 0;
        s[subset.entries[entry + 1] + UNCONVERGED] = 0;
      }
      for (const { bodyA, bodyB } of joints) {
        s[stateOf(bodyA) + UNCONVERGED] = 0;
        s[stateOf(bodyB) + UNCONVERGED] = 0;
      }
      sweep(subset, joints, s, rate, (round % 2 === 0) === !softness, softness);
    }
  }

  #gatherJoints(rigids: readonly RigidBodyState[]): JointConstraint[] {
    const joints = this.#joints;
    joints.length = 0;
    this.#step++;
    for (let i = 0; i < rigids.length; i++) {
      for (let k = 0; k < rigids[i].joints.length; k++) {
        const joint = rigids[i].joints[k];
        if (joint.step !== this.#step) joints.push(joint);
        joint.step = this.#step;
      }
    }
    return joints;
  }
}
