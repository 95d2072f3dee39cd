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

/** The type, cause and knockback of one hit, for {@link Health.damage}. */
export interface DamageOptions {
  /** The damage type, which selects the resistance and decides whether armor applies. @defaultValue `'physical'` */
  type?: DamageType;
  /** The cause, such as an entity, which is passed on to listeners. If omitted, they receive `undefined`. */
  source?: unknown;
  /** An impulse that is applied to the health's `body`, in newton seconds. If omitted, there is no knockback. */
  knockback?: Vec3Like;
}

const DAMAGE_OPTIONS = ['type', 'source', 'knockback'] as const;

/** A hit that a {@link Health} has taken. */
export interface Damage {
  /** The damage after armor and resistance. It may exceed the remaining hit points. */
  readonly amount: number;
  /** The damage type of the hit. */
  readonly type: DamageType;
  /** The `source` that was passed to {@link Health.damage}. */
  readonly source: unknown;
  /** The impulse of the hit in newton seconds, if it had one. */
  readonly knockback: Vec3 | undefined;
}

/** The events of a {@link Health}, by name. */
export interface HealthEvents {
  /** Emitted after each hit that removed hit points. */
  damage: Damage;
  /** Emitted after each call to {@link Health.heal} that added hit points. */
  heal: {
    /** The hit points that were gained. */
    readonly amount: number;
    /** The `source` that was passed to {@link Health.heal}. */
    readonly source: unknown;
  };
  /** Emitted once, after the `damage` event of the fatal hit. */
  death: Damage;
}

/** The hit points, defenses and death behavior of a {@link Health}. */
export interface HealthOptions {
  /** The maximum hit points, which are also the initial hit points. Greater than 0. @defaultValue 100 */
  max?: number;
  /** The points that are subtracted from each physical hit. 0 or more. @defaultValue 0 */
  armor?: number;
  /** Damage multipliers by type: 0 is immune, and 2 takes double damage. If omitted, each type's multiplier is 1. */
  resistances?: Partial<Record<DamageType, number>>;
  /** Whether it starts out immune to all damage. @defaultValue `false` */
  invincible?: boolean;
  /** The time for which it is invulnerable after each hit (invincibility frames), in seconds. @defaultValue 0 */
  invulnerableTime?: number;
  /** @deprecated Use `invulnerableTime`. */
  grace?: number;
  /** The target of knockback impulses: a `Body`, or an object of your own. If omitted, knockback moves nothing. */
  body?: {
    /**
     * Receives the knockback of a hit.
     *
     * @param impulse - The impulse, in newton seconds.
     * @returns Any value, which is ignored.
     */
    applyImpulse(impulse: Vec3): unknown;
  };
  /** Whether to destroy the nearest owning entity on death. A number is a delay in seconds. @defaultValue `false` */
  despawn?: boolean | number;
  /** A listener for the `damage` event. */
  onDamage?: (damage: Damage) => void;
  /** A listener for the `heal` event. */
  onHeal?: (heal: HealthEvents['heal']) => void;
  /** A listener for the `death` event. */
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
  /** The current hit points. */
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
 * Hit points, with damage types, armor, resistances, invulnerability and knockback. Physical damage is
 * `max(0, amount - armor) * resistance`. Other types ignore armor, and `'true'` damage also ignores resistance.
 *
 * @example
 * ```ts
 * // In an entity:
 * const health = new Health(this, { max: 30, armor: 2, resistances: { fire: 0.5 }, despawn: true });
 * health.damage(10, { type: 'fire' });
 * ```
 */
export class Health extends Component {
  /** The names of the constructor's options, which are used to warn about misspellings. */
  static readonly [OPTION_NAMES]: readonly string[] = HEALTH_OPTIONS;

  /** Emits `damage`, `heal` and `death`. */
  readonly events = new EventBus<HealthEvents>();
  /** Damage multipliers by type, each 0 or more. A type that is not listed has a multiplier of 1. */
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

  /**
   * Creates a health component with full hit points.
   *
   * @param owner - The owner. With `despawn`, it must be an entity or a component of an entity.
   * @param options - The hit points, the defenses and the listeners.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid or `despawn` has no entity to destroy, or
   * `destroyed` if the owner has been destroyed.
   */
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

  /** The current hit points, from 0 to `max`. */
  get current(): number {
    return this.#current;
  }

  /**
   * The maximum hit points. Lowering it below `current` also lowers `current`, without an event.
   *
   * @throws {@link ProsceniumError} `bad-argument` if it is set to a number that is not greater than 0.
   */
  get max(): number {
    return this.#max;
  }

  set max(max: number) {
    this.#max = checkMax(max);
    this.#set(Math.min(this.#current, this.#max));
  }

  /**
   * The points that are subtracted from each physical hit.
   *
   * @throws {@link ProsceniumError} `bad-argument` if it is set to a negative number.
   */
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

  /** Whether the hit points have reached 0. */
  get dead(): boolean {
    return this.#current === 0;
  }

  /** Whether it is invincible or temporarily invulnerable. */
  get shielded(): boolean {
    return this.invincible || this.#invulnerableTimeLeft > 0;
  }

  /**
   * Applies a hit. It has no effect while the health is dead or shielded. A hit that does no damage causes no event and
   * no knockback.
   *
   * @param amount - The damage before armor and resistance. 0 or more.
   * @param options - The type, source and knockback of the hit.
   * @returns The hit points that were lost.
   * @throws {@link ProsceniumError} `bad-argument` if the amount is negative, or an option is invalid.
   */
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

  /**
   * Adds hit points, up to `max`. It has no effect while the health is dead: see {@link Health.revive}.
   *
   * @param amount - The hit points to add. 0 or more.
   * @param options - The `source` to pass on to listeners.
   * @returns The hit points that were gained.
   * @throws {@link ProsceniumError} `bad-argument` if the amount is negative.
   */
  heal(amount: number, options: Pick<DamageOptions, 'source'> = {}): number {
    checkOptions('Health.heal', options, HEAL_OPTIONS, this);
    const { source } = options;
    inRange('Healing', amount, 0);
    const before = this.#current;
    const gained = this.dead || !isAlive(this) ? 0 : this.#set(Math.min(before + amount, this.#max)) - before;
    if (gained > 0) this.events.emit('heal', { amount: gained, source });
    return gained;
  }

  /**
   * Sets the hit points, whether the health is alive or dead, without an event. It cancels a delayed despawn.
   *
   * @param points - The new hit points, greater than 0. They are limited to `max`, which is the default.
   * @returns This health, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if `points` is not greater than 0.
   */
  revive(points = this.#max): this {
    this.#set(Math.min(positive('The points to revive with', points), this.#max));
    this.#despawnTimer?.destroy();
    return this;
  }

  /**
   * Grants temporary invulnerability. A longer period that is already running is kept.
   *
   * @param seconds - The game time from now for which no damage is taken. 0 or more.
   * @returns This health, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if `seconds` is negative.
   */
  shield(seconds: number): this {
    const { ticks, tickRate } = clockOf(this);
    const until = ticks + inRange('The seconds of a shield', seconds, 0) * tickRate;
    this.#shieldedUntil = Math.max(this.#shieldedUntil, until);
    return this;
  }

  /**
   * Captures the health's state for a save.
   *
   * @returns The hit points and defenses, as plain data.
   */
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

  /**
   * Returns to a saved state, without an event. If the saved health is dead, `despawn` applies.
   *
   * @param state - A result of {@link Health.save}.
   * @throws {@link ProsceniumError} `bad-argument` if a saved value is out of range.
   */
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
