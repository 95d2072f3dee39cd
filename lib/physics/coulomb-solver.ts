import * as Cannon from 'cannon-es';
import type { Rigid } from './rigid.js';

const ITERATIONS = 20;
/** Bodies may sink this far into each other, in metres. It keeps a resting contact from coming and going. */
const SLOP = 0.004;
/** The share of any deeper overlap that is undone in one step (Baumgarte 1972), and the most speed that may add. */
const CORRECTION = 0.2;
const MAX_CORRECTION_SPEED = 3;
/** Slower impacts do not bounce, so that things come to rest. In metres a second. */
const BOUNCE_THRESHOLD = 0.5;

/** One direction in which a contact pushes. */
class Row {
  readonly equation: Cannon.Equation;
  /** The change in speed along it that would satisfy it, and the impulse for each unit of that. */
  readonly wanted: number;
  readonly mass: number;
  impulse = 0;

  constructor(equation: Cannon.Equation, dt: number, target: (speed: number) => number) {
    (equation as Cannon.ContactEquation).computeB(dt); // for its side effect, which fills in the Jacobian
    const speed = equation.computeGW();
    const inverseMass = equation.computeGiMGt();
    this.equation = equation;
    this.wanted = target(speed) - speed - dt * equation.computeGiMf();
    this.mass = inverseMass > 0 ? 1 / inverseMass : 0;
  }

  /** The change in speed that it still wants, after all the impulses so far. */
  get shortfall(): number {
    return this.wanted - this.equation.computeGWlambda();
  }

  apply(impulse: number): void {
    this.equation.addToWlambda(impulse - this.impulse);
    this.impulse = impulse;
  }
}

function depthOf({ bi, bj, ri, rj, ni }: Cannon.ContactEquation): number {
  return bi.position.vadd(ri).vsub(bj.position).vsub(rj).dot(ni);
}

/**
 * @internal Sequential impulses (Catto 2005) over cannon-es's contacts. Its own solver limits friction by a body's weight
 * and not by the force at the contact, so that nothing slides; here friction obeys Coulomb's law.
 */
export class CoulombSolver extends Cannon.Solver {
  /** How fast each of the world's contacts was closing, before it was solved. */
  readonly closingSpeeds: number[] = [];

  override solve(dt: number, { bodies, contacts, frictionEquations }: Cannon.World): number {
    this.closingSpeeds.length = 0;
    if (contacts.length === 0) return 0;
    for (const body of bodies) {
      body.updateSolveMassProperties();
      body.vlambda.setZero();
      body.wlambda.setZero();
    }

    // The narrow phase makes two friction equations for each contact, in the same order.
    const points = contacts.map((contact, i) => {
      const [a, b] = [contact.bi, contact.bj] as Rigid[];
      const push = Math.min((CORRECTION / dt) * Math.max(depthOf(contact) - SLOP, 0), MAX_CORRECTION_SPEED);
      const normal = new Row(contact, dt, (speed) => {
        this.closingSpeeds.push(Math.max(-speed, 0));
        const bounce = -speed > BOUNCE_THRESHOLD ? -speed * Math.max(a.restitution, b.restitution) : 0;
        return bounce > 0 ? bounce : push;
      });
      const [u, v] = [0, 1].map((k) => new Row(frictionEquations[2 * i + k], dt, () => 0));
      return { normal, u, v, friction: Math.sqrt(a.friction * b.friction) };
    });

    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      for (const { normal, u, v, friction } of points) {
        normal.apply(Math.max(normal.impulse + normal.mass * normal.shortfall, 0));
        // Both directions together, within a circle, so that sliding is the same whichever way it goes.
        const mass = Math.min(u.mass, v.mass);
        const alongU = u.impulse + mass * u.shortfall;
        const alongV = v.impulse + mass * v.shortfall;
        const size = Math.sqrt(alongU * alongU + alongV * alongV);
        const share = size > friction * normal.impulse ? (friction * normal.impulse) / size : 1;
        u.apply(alongU * share);
        v.apply(alongV * share);
      }
      points.reverse(); // or the corner that is always solved first takes more than its share
    }

    for (const body of bodies) {
      body.velocity.vadd(body.vlambda, body.velocity);
      body.angularVelocity.vadd(body.wlambda, body.angularVelocity);
    }
    return ITERATIONS;
  }
}
