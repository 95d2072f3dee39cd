import { callable, inRange, positive } from '../../core/checks.js';
import { badArgument, formatValue } from '../../core/errors.js';
import { Component } from '../../engine/component.js';
import { Entity } from '../../engine/entity.js';
import { EventBus } from '../../engine/event-bus.js';
import type { Owner } from '../../engine/owner.js';
import { after, TICK_EPSILON } from '../../engine/timers.js';
import type { Timer } from '../../engine/timers.js';
import { toVec3 } from '../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../../core/options.js';
import { addToHash } from '../../engine/protocols/record.js';
import { clockOf } from '../../engine/extension.js';
import { isAlive } from '../../engine/owner.js';

/** Only `'physical'` and `'true'` have a meaning to the engine. Any other string is a type that the game defines. */
export type DamageType = 'physical' | 'fire' | 'ice' | 'electric' | 'magic' | 'true' | (string & {});

/** Options of {@link Health.damage}. */
export interface DamageOptions {
  /** Default `'physical'`. */
  type?: DamageType;
  /** The cause of the damage, which is passed on to listeners. */
  source?: unknown;
  /** An impulse that is applied to the health's `body`, in newton seconds. */
  knockback?: Vec3Like;
}

const DAMAGE_OPTIONS = ['type', 'source', 'knockback'] as const;

/** A hit that a {@link Health} has taken. */
export interface Damage {
  /** The damage after armor and resistance. It may exceed the remaining hit points. */
  readonly amount: number;
  readonly type: DamageType;
  readonly source: unknown;
  readonly knockback: Vec3 | undefined;
}

/** The events of a {@link Health}, by name. */
export interface HealthEvents {
  damage: Damage;
  heal: { readonly amount: number; readonly source: unknown };
  /** Emitted once, after the `damage` event of the fatal hit. */
  death: Damage;
}

/** Options of {@link Health}. */
export interface HealthOptions {
  /** Default 100. */
  max?: number;
  /** Subtracted from each physical hit. Default 0. */
  armor?: number;
  /** Multipliers by type: 0 is immune, and 2 takes double. Default 1 each. */
  resistances?: Partial<Record<DamageType, number>>;
  invincible?: boolean;
  /** The seconds of invulnerability after each hit. Default 0. */
  invulnerableTime?: number;
  /** @deprecated Use `invulnerableTime`. */
  grace?: number;
  /** The target of knockback impulses: a `Body`, or an object of your own. */
  body?: { applyImpulse(impulse: Vec3): unknown };
  /** Destroys the nearest owning entity on death. A number is a delay in seconds. */
  despawn?: boolean | number;
  onDamage?: (damage: Damage) => void;
  onHeal?: (heal: HealthEvents['heal']) => void;
  onDeath?: (damage: Damage) => void;
}

const HEALTH_OPTIONS = [
  'max',
  'armor',
  'resistances',
  'invincible',
  'invulnerableTime',
  'grace',
  'body',
  'despawn',
  'onDamage',
  'onHeal',
  'onDeath',
] as const;

/** The plain data that {@link Health.save} returns. */
export interface HealthState extends Required<Pick<HealthOptions, 'max' | 'armor' | 'resistances' | 'invincible'>> {
  current: number;
  /** The remaining seconds of invulnerability. */
  shielded: number;
}

/** Hit points up to this fraction of the maximum are a rounding error, so that ten hits of a tenth each kill. */
const DEATH_EPSILON = 1e-12;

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

const HEAL_OPTIONS = ['source'] as const;

/**
 * Hit points. Physical damage is max(0, amount − armor) × resistance. Other types ignore armor, and true damage ignores
 * both armor and resistance.
 *
 * @example readonly health = new Health(this, { max: 30, armor: 2, resistances: { fire: 0.5 }, despawn: true });
 */
export class Health extends Component {
  static readonly [OPTION_NAMES]: readonly string[] = HEALTH_OPTIONS;

  readonly events = new EventBus<HealthEvents>();
  resistances: Partial<Record<DamageType, number>>;
  /** While true, no damage of any type is taken. */
  invincible: boolean;
  readonly #options: HealthOptions;
  #max: number;
  #armor: number;
  #current: number;
  /** In ticks, on the clock of the owner's tick group. */
  #shieldedUntil = 0;
  #despawnTimer: Timer | undefined;

  constructor(owner: Owner, options: HealthOptions = {}) {
    checkConstructorOptions(new.target, options, HEALTH_OPTIONS, owner);
    const {
      max = 100,
      armor = 0,
      resistances = {},
      invulnerableTime = options.grace ?? 0,
      body,
      despawn = false,
      onDamage,
      onHeal,
      onDeath,
    } = options;
    checkMax(max);
    checkArmor(armor);
    inRange("A health's invulnerableTime", invulnerableTime, 0);
    for (const [type, factor] of Object.entries(resistances)) checkResistance(type, factor);
    for (const handler of [onDamage, onHeal, onDeath]) if (handler) callable("A health's handler", handler);
    if (body && !('applyImpulse' in body)) throw badArgument("A health's body", 'a Body', body);
    if (typeof despawn !== 'boolean') inRange("A health's despawn delay", despawn, 0);
    if (despawn !== false) entityOf(owner);
    super(owner);
    this.#max = max;
    this.#armor = armor;
    this.#current = max;
    this.resistances = { ...resistances };
    this.invincible = options.invincible ?? false;
    this.#options = { invulnerableTime, body, despawn };
    if (onDamage) this.events.on(this, 'damage', onDamage);
    if (onHeal) this.events.on(this, 'heal', onHeal);
    if (onDeath) this.events.on(this, 'death', onDeath);
  }

  get current(): number {
    return this.#current;
  }

  /** The maximum hit points. Lowering it below `current` also lowers `current`, without an event. */
  get max(): number {
    return this.#max;
  }

  set max(max: number) {
    this.#max = checkMax(max);
    this.#set(Math.min(this.#current, this.#max));
  }

  get armor(): number {
    return this.#armor;
  }

  set armor(armor: number) {
    this.#armor = checkArmor(armor);
  }

  /** `current / max`, from 0 to 1, for a health bar. */
  get fraction(): number {
    return this.#current / this.#max;
  }

  get dead(): boolean {
    return this.#current === 0;
  }

  /** Whether it is invincible or temporarily invulnerable. */
  get shielded(): boolean {
    return this.invincible || this.#invulnerableTimeLeft > 0;
  }

  /** Applies damage, and returns the points lost. A hit that does no damage causes no event and no knockback. */
  damage(amount: number, options: DamageOptions = {}): number {
    checkOptions('Health.damage', options, DAMAGE_OPTIONS, this);
    const { type = 'physical', source, knockback: impulse } = options;
    inRange('Damage', amount, 0);
    if (typeof type !== 'string') throw badArgument('A damage type', "a string, such as 'fire'", type);
    const knockback = impulse && toVec3('A knockback', impulse);
    const factor =
      type !== 'true' && Object.hasOwn(this.resistances, type) ? checkResistance(type, this.resistances[type]) : 1;
    const hit = {
      amount: Math.max(0, amount - (type === 'physical' ? this.#armor : 0)) * factor,
      type,
      source,
      knockback,
    };
    if (hit.amount === 0 || this.dead || this.shielded || !isAlive(this)) return 0;

    const before = this.#current;
    const left = this.#set(before - hit.amount > this.#max * DEATH_EPSILON ? before - hit.amount : 0);
    this.shield(this.#options.invulnerableTime!);
    if (knockback) this.#options.body?.applyImpulse(knockback);
    this.events.emit('damage', hit);
    if (left === 0) {
      this.events.emit('death', hit);
      this.#despawn();
    }
    return before - left;
  }

  /** Heals, and returns the points gained. It has no effect while dead: see {@link Health.revive}. */
  heal(amount: number, options: Pick<DamageOptions, 'source'> = {}): number {
    checkOptions('Health.heal', options, HEAL_OPTIONS, this);
    const { source } = options;
    inRange('Healing', amount, 0);
    const before = this.#current;
    const gained = this.dead || !isAlive(this) ? 0 : this.#set(Math.min(before + amount, this.#max)) - before;
    if (gained > 0) this.events.emit('heal', { amount: gained, source });
    return gained;
  }

  /** Sets the hit points, whether alive or dead, without an event. It can then die again. */
  revive(points = this.#max): this {
    this.#set(Math.min(positive('The points to revive with', points), this.#max));
    this.#despawnTimer?.destroy();
    return this;
  }

  /** Grants invulnerability for `seconds` from now. A longer period that is already running is kept. */
  shield(seconds: number): this {
    const { ticks, tickRate } = clockOf(this);
    const until = ticks + inRange('The seconds of a shield', seconds, 0) * tickRate;
    this.#shieldedUntil = Math.max(this.#shieldedUntil, until);
    return this;
  }

  save(): HealthState {
    const { current, max, armor, invincible } = this;
    return {
      current,
      max,
      armor,
      resistances: { ...this.resistances },
      invincible,
      shielded: this.#invulnerableTimeLeft,
    };
  }

  restore({ current, max, armor, resistances, invincible, shielded }: HealthState): void {
    inRange("A saved health's points", current, 0, checkMax(max));
    inRange("A saved health's shielded", shielded, 0);
    this.#armor = checkArmor(armor);
    this.#max = max;
    this.#shieldedUntil = 0;
    this.resistances = { ...resistances };
    this.invincible = invincible;
    this.shield(shielded).#set(current);
    this.#despawnTimer?.destroy();
    this.#despawn();
  }

  get #invulnerableTimeLeft(): number {
    const { ticks, tickRate } = clockOf(this);
    return this.#shieldedUntil - ticks > TICK_EPSILON ? (this.#shieldedUntil - ticks) / tickRate : 0;
  }

  #set(points: number): number {
    addToHash(this, points);
    this.#current = points;
    return points;
  }

  #despawn(): void {
    const { despawn } = this.#options;
    if (despawn === false || !this.dead || !isAlive(this)) return;
    const entity = entityOf(this);
    if (typeof despawn === 'number') this.#despawnTimer = after(this, despawn, () => entity.destroy());
    else entity.destroy();
  }
}
