import { callable, inRange, positive } from '../../core/checks.js';
import { badArgument, formatValue } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import { Entity } from '../../engine/entity.js';
import { EventBus } from '../../engine/event-bus.js';
import type { Owner } from '../../engine/owner.js';
import { after, ROUNDING } from '../../engine/timers.js';
import type { Timer } from '../../engine/timers.js';
import { toVec3 } from '../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import { addToHash } from '../../persistence/replay/outside.js';

/** Only `'physical'` and `'true'` mean anything to the engine. Any other word is a type of the game's. */
export type DamageType = 'physical' | 'fire' | 'ice' | 'electric' | 'magic' | 'true' | (string & {});

/** What `Health.damage` takes. */
export interface DamageOptions {
  /** Default `'physical'`. */
  type?: DamageType;
  /** Who or what did it, for listeners. */
  source?: unknown;
  /** An impulse for its `body`, in newton seconds. */
  knockback?: Vec3Like;
}

/** A blow that a `Health` has taken. */
export interface Damage {
  /** After armour and resistance. It may be more than there was left. */
  readonly amount: number;
  readonly type: DamageType;
  readonly source: unknown;
  readonly knockback: Vec3 | undefined;
}

/** What a `Health` emits, by name. */
export interface HealthEvents {
  damage: Damage;
  heal: { readonly amount: number; readonly source: unknown };
  /** Once, after the `damage` of the blow that killed it. */
  death: Damage;
}

/** What `new Health` takes. */
export interface HealthOptions {
  /** Default 100. */
  max?: number;
  /** Is taken off each physical blow. Default 0. */
  armor?: number;
  /** Multipliers by type: 0 is immune, and 2 takes double. Default 1 each. */
  resistances?: Partial<Record<DamageType, number>>;
  invincible?: boolean;
  /** The seconds after each hurt for which nothing hurts it. Default 0. */
  grace?: number;
  /** What knockback pushes: a `Body`, or an object of your own. */
  body?: { applyImpulse(impulse: Vec3): unknown };
  /** Destroys its nearest entity when it dies, or so many seconds later. */
  despawn?: boolean | number;
  onDamage?: (damage: Damage) => void;
  onHeal?: (heal: HealthEvents['heal']) => void;
  onDeath?: (damage: Damage) => void;
}

/** What `Health.save` gives, as plain data. */
export interface HealthState extends Required<Pick<HealthOptions, 'max' | 'armor' | 'resistances' | 'invincible'>> {
  current: number;
  /** The seconds of grace that are left. */
  shielded: number;
}

const checkMax = (max: number): number => positive("A health's max", max);
const checkArmor = (armor: number): number => inRange("A health's armor", armor, 0);
const checkResistance = (type: string, factor = 1): number =>
  inRange(`The resistance to ${formatValue(type)}`, factor, 0);

function entityOf(owner: Owner): Entity {
  let holder = owner;
  while (holder instanceof Component) holder = holder.owner;
  if (holder instanceof Entity) return holder;
  throw badArgument('The owner of a health that despawns', 'an entity', owner);
}

/**
 * Hit points. Physical damage is max(0, amount − armor) × resistance; other types skip the armour; true damage skips both.
 *
 * @example readonly health = new Health(this, { max: 30, armor: 2, resistances: { fire: 0.5 }, despawn: true });
 */
export class Health extends Component {
  readonly events = new EventBus<HealthEvents>();
  resistances: Partial<Record<DamageType, number>>;
  /** While it is, no damage of any type is taken. */
  invincible: boolean;
  readonly #options: HealthOptions;
  #max: number;
  #armor: number;
  #current: number;
  /** On its layer's clock. */
  #shieldedUntil = 0;
  #despawning: Timer | undefined;

  constructor(owner: Owner, options: HealthOptions = {}) {
    const {
      max = 100,
      armor = 0,
      resistances = {},
      grace = 0,
      body,
      despawn = false,
      onDamage,
      onHeal,
      onDeath,
    } = options;
    const numbers = [checkMax(max), checkArmor(armor), inRange("A health's grace", grace, 0)];
    for (const [type, factor] of Object.entries(resistances)) checkResistance(type, factor);
    for (const handler of [onDamage, onHeal, onDeath]) if (handler) callable("A health's handler", handler);
    if (body && !('applyImpulse' in body)) throw badArgument("A health's body", 'a Body', body);
    if (typeof despawn !== 'boolean') inRange('The seconds before it despawns', despawn, 0);
    if (despawn !== false) entityOf(owner);
    super(owner);
    [this.#max, this.#armor] = numbers;
    this.#current = max;
    this.resistances = { ...resistances };
    this.invincible = options.invincible ?? false;
    this.#options = { grace, body, despawn };
    if (onDamage) this.events.on(this, 'damage', onDamage);
    if (onHeal) this.events.on(this, 'heal', onHeal);
    if (onDeath) this.events.on(this, 'death', onDeath);
  }

  get current(): number {
    return this.#current;
  }

  /** Lowering it below `current` lowers that too, with no event. */
  get max(): number {
    return this.#max;
  }

  set max(max: number) {
    this.#set(Math.min(this.#current, (this.#max = checkMax(max))));
  }

  get armor(): number {
    return this.#armor;
  }

  set armor(armor: number) {
    this.#armor = checkArmor(armor);
  }

  /** From 0 to 1, for a bar. */
  get fraction(): number {
    return this.#current / this.#max;
  }

  get dead(): boolean {
    return this.#current === 0;
  }

  /** Whether it is invincible, or in a spell of grace. */
  get shielded(): boolean {
    return this.invincible || this.#graceLeft > 0;
  }

  /** Returns the points that it lost. A blow that comes to nothing is no event, and does not knock it back. */
  damage(amount: number, { type = 'physical', source, knockback: push }: DamageOptions = {}): number {
    inRange('Damage', amount, 0);
    if (typeof type !== 'string') throw badArgument('A type of damage', "a word, such as 'fire'", type);
    const knockback = push && toVec3('A knockback', push);
    const factor =
      type !== 'true' && Object.hasOwn(this.resistances, type) ? checkResistance(type, this.resistances[type]) : 1;
    const blow = {
      amount: Math.max(0, amount - (type === 'physical' ? this.#armor : 0)) * factor,
      type,
      source,
      knockback,
    };
    if (blow.amount === 0 || this.dead || this.shielded || !this[LIFETIME].alive) return 0;

    const before = this.#current;
    // Ten blows of a tenth kill, whatever rounding has left.
    const left = this.#set(before - blow.amount > this.#max * 1e-12 ? before - blow.amount : 0);
    this.shield(this.#options.grace!);
    if (knockback) this.#options.body?.applyImpulse(knockback);
    this.events.emit('damage', blow);
    if (left === 0) this.events.emit('death', blow);
    if (left === 0) this.#despawn();
    return before - left;
  }

  /** Returns the points that it gained. The dead gain none: see `revive`. */
  heal(amount: number, { source }: Pick<DamageOptions, 'source'> = {}): number {
    inRange('Healing', amount, 0);
    const before = this.#current;
    const gained = this.dead || !this[LIFETIME].alive ? 0 : this.#set(Math.min(before + amount, this.#max)) - before;
    if (gained > 0) this.events.emit('heal', { amount: gained, source });
    return gained;
  }

  /** Gives it so many points, alive or dead, with no event. It can then die again. */
  revive(points = this.#max): this {
    this.#set(Math.min(positive('The points to revive with', points), this.#max));
    this.#despawning?.destroy();
    return this;
  }

  /** Nothing hurts it for so many seconds from now, or for as long as was left if that is more. */
  shield(seconds: number): this {
    const { ticks, runtime } = this[LIFETIME].context;
    const until = ticks + inRange('The seconds of a shield', seconds, 0) * runtime.tickRate;
    this.#shieldedUntil = Math.max(this.#shieldedUntil, until);
    return this;
  }

  save(): HealthState {
    const { current, max, armor, invincible } = this;
    return { current, max, armor, resistances: { ...this.resistances }, invincible, shielded: this.#graceLeft };
  }

  restore({ current, max, armor, resistances, invincible, shielded }: HealthState): void {
    inRange("A saved health's points", current, 0, checkMax(max));
    inRange("A saved health's grace", shielded, 0);
    this.#armor = checkArmor(armor);
    this.#max = max;
    this.#shieldedUntil = 0;
    this.resistances = { ...resistances };
    this.invincible = invincible;
    this.shield(shielded).#set(current);
    this.#despawning?.destroy();
    this.#despawn();
  }

  get #graceLeft(): number {
    const { ticks, runtime } = this[LIFETIME].context;
    return this.#shieldedUntil - ticks > ROUNDING ? (this.#shieldedUntil - ticks) / runtime.tickRate : 0;
  }

  #set(points: number): number {
    addToHash(this, points);
    return (this.#current = points);
  }

  #despawn(): void {
    const { despawn } = this.#options;
    if (despawn === false || !this.dead || !this[LIFETIME].alive) return;
    const entity = entityOf(this);
    if (typeof despawn === 'number') this.#despawning = after(this, despawn, () => entity.destroy());
    else entity.destroy();
  }
}
