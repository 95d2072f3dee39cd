import type * as Cannon from 'cannon-es';
import type { System } from '../engine/system.js';
import type { Vec3 } from '../math/vectors.js';
import type { Contact, Rigid } from './rigid.js';

interface Touch {
  readonly a: Rigid;
  readonly b: Rigid;
  /** As `b` sees it. Cleared once the bodies have been told. */
  news: Contact | undefined;
  seen: boolean;
}

/** @internal Turns each step's contact points into one enter and one exit for each pair of bodies. */
export class ContactEvents implements System {
  readonly phase = 'contacts';
  readonly #touches = new Map<string, Touch>();

  record(contacts: Cannon.ContactEquation[], closingSpeeds: number[]): void {
    contacts.forEach(({ bi, bj, ri, ni }, i) => {
      const key = bi.id < bj.id ? `${bi.id} ${bj.id}` : `${bj.id} ${bi.id}`;
      const touch = this.#touches.get(key);
      const speed = closingSpeeds[i];
      // Of a new pair's points, the one that hit hardest is reported.
      if (touch && (!touch.news || speed <= touch.news.speed)) touch.seen = true;
      else {
        const news = { point: bi.previousPosition.vadd(ri).toArray(), normal: ni.toArray(), speed };
        this.#touches.set(key, { a: bi as Rigid, b: bj as Rigid, news, seen: true });
      }
    });
  }

  /** A body that rests on `rigid` must wake when that moves or goes, or it would hang in the air. */
  wakeNeighbours(rigid: Rigid): void {
    for (const { a, b } of this.#touches.values()) if (a === rigid || b === rigid) (a === rigid ? b : a).wakeUp();
  }

  onTick(): void {
    for (const [key, touch] of this.#touches) {
      const { a, b, news, seen } = touch;
      const bothAlive = a.handle.alive && b.handle.alive;
      touch.news = undefined;
      touch.seen = false;
      if (news && bothAlive) {
        // Both hear of it, even if the first handler destroys the second body: a bullet and its target both act.
        a.handle.enter(b, { ...news, normal: news.normal.map((value) => 0 - value) as Vec3 });
        b.handle.enter(a, news);
      } else if (!bothAlive || (!seen && (a.restless || b.restless))) {
        // A pair at rest is not tested, so its absence is no parting.
        this.#touches.delete(key);
        for (const [self, other] of [
          [a, b],
          [b, a],
        ]) {
          self.wakeUp();
          if (!news && self.handle.alive) self.handle.exit(other);
        }
      }
    }
  }
}
