import { inRange, integer } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { lookUp } from '../../core/look-up.js';
import { Component } from '../../engine/component.js';
import { EventBus } from '../../engine/event-bus.js';
import type { DataArgument } from '../../engine/exits.js';
import type { Owner } from '../../engine/owner.js';
import { addToHash } from '../../persistence/replay/outside.js';
import type { Item, Items } from './items.js';

/** So many of one item. */
export interface ItemStack<Key extends string = string> {
  readonly item: Key;
  readonly count: number;
}

/** What `new Inventory` takes. */
export interface InventoryOptions {
  /** From 1 to 10,000. Default 10. */
  slots?: number;
  /** Default: no limit. */
  maxWeight?: number;
}

/** What an `Inventory` emits, by name. */
export interface InventoryEvents<Key extends string = string> {
  /** After anything at all has changed, for a menu to redraw. */
  change: void;
  add: ItemStack<Key>;
  remove: ItemStack<Key>;
  /** These come after the `add` or the `remove` that goes with them. */
  use: ItemStack<Key>;
  pickup: ItemStack<Key>;
  drop: ItemStack<Key>;
}

const MAX_SLOTS = 10_000;
/** Of an item. It lets ten that weigh 0.1 into a bag that holds 1. */
const ROUNDING = 1e-9;

const checkCount = (count: number): number => integer('A count of items', count, 0, Number.MAX_SAFE_INTEGER);

/**
 * Stacks of items in slots. What does not fit is refused and never lost, so each call says how many it dealt with.
 *
 * @example readonly bag = new Inventory(this, items, { slots: 12, maxWeight: 20 });
 */
export class Inventory<Key extends string = string, User = never> extends Component {
  readonly events = new EventBus<InventoryEvents<Key>>();
  readonly items: Items<Key, User>;
  readonly maxWeight: number;
  #slots: (ItemStack<Key> | null)[];

  constructor(owner: Owner, items: Items<Key, User>, { slots = 10, maxWeight = Infinity }: InventoryOptions = {}) {
    if (!items || !Object.values<Item<User>>(items).every((item) => item?.maxStack > 0 && item.weight >= 0))
      throw badArgument("An inventory's items", 'from defineItems()', items);
    integer("An inventory's slots", slots, 1, MAX_SLOTS);
    if (maxWeight !== Infinity) inRange("An inventory's maxWeight", maxWeight, 0);
    super(owner);
    this.items = items;
    this.maxWeight = maxWeight;
    this.#slots = Array<null>(slots).fill(null);
  }

  /** `null` where one is empty. */
  get slots(): (ItemStack<Key> | null)[] {
    return [...this.#slots];
  }

  get weight(): number {
    return this.#slots.reduce((sum, stack) => sum + (stack ? stack.count * this.items[stack.item].weight : 0), 0);
  }

  count(item: Key): number {
    this.#define(item);
    return this.#slots.reduce((sum, stack) => sum + (stack?.item === item ? stack.count : 0), 0);
  }

  has(item: Key, count = 1): boolean {
    return this.count(item) >= checkCount(count);
  }

  /** How many more would fit. */
  roomFor(item: Key): number {
    const { maxStack, weight } = this.#define(item);
    const space = this.#slots.reduce(
      (sum, stack) => sum + (!stack || stack.item === item ? Math.max(0, maxStack - (stack?.count ?? 0)) : 0),
      0,
    );
    return weight === 0
      ? space
      : Math.max(0, Math.min(space, Math.floor((this.maxWeight - this.weight) / weight + ROUNDING)));
  }

  /** Tops up its stacks, and then fills empty slots. Returns how many fitted. */
  add(item: Key, count = 1): number {
    return this.#announce('add', item, this.#put(item, Math.min(checkCount(count), this.roomFor(item))));
  }

  /** From its last stacks first. If there are fewer than that, it takes none and returns false. */
  remove(item: Key, count = 1): boolean {
    if (!this.has(item, count)) return false;
    this.#announce('remove', item, this.#take(item, count));
    return true;
  }

  /** Returns false if there is none, or its `onUse` returned false. Otherwise a consumable is used up. */
  use(item: Key, ...[user]: DataArgument<User>): boolean {
    const { onUse, type } = this.#define(item);
    if (!this.has(item) || onUse?.(user as User) === false) return false;
    if (type === 'consumable') this.remove(item);
    this.events.emit('use', { item, count: 1 });
    return true;
  }

  /** Gives another inventory as many as it has room for, and returns how many. Default: all. */
  transfer(to: Inventory<Key, never>, item: Key, count = this.count(item)): number {
    if (!(to instanceof Inventory) || to === (this as unknown))
      throw badArgument('What to transfer to', 'another Inventory', to);
    const moved = to.#put(item, this.#take(item, Math.min(checkCount(count), this.count(item), to.roomFor(item))));
    this.#announce('remove', item, moved);
    return to.#announce('add', item, moved);
  }

  /**
   * Moves some of a slot's stack, or all of it, to a slot that is empty or has the same item. A whole stack changes places
   * with one of another item. Returns how many moved.
   */
  move(from: number, to: number, count?: number): number {
    const slots = this.#slots;
    const [source, target] = [from, to].map((slot) => slots[integer('A slot', slot, 0, slots.length - 1)]);
    const wanted = Math.min(checkCount(count ?? source?.count ?? 0), source?.count ?? 0);
    if (!source || from === to) return 0;
    const isSwap = !!target && target.item !== source.item;
    const room = Math.max(0, this.items[source.item].maxStack - (target?.count ?? 0));
    const moved = isSwap ? (wanted === source.count ? wanted : 0) : Math.min(wanted, room);
    if (moved === 0) return 0;
    if (isSwap) {
      slots[from] = target;
      slots[to] = source;
    } else {
      this.#set(from, source.item, source.count - moved);
      this.#set(to, source.item, (target?.count ?? 0) + moved);
    }
    this.events.emit('change');
    return moved;
  }

  save(): (ItemStack<Key> | null)[] {
    return this.slots;
  }

  /** All of it is kept, even if this version of the game has fewer slots, smaller stacks or heavier items. */
  restore(slots: readonly (ItemStack<Key> | null)[]): void {
    integer("The number of a saved inventory's slots", slots?.length, 0, MAX_SLOTS);
    for (const stack of slots) if (stack) this.has(stack.item, stack.count); // which checks both
    this.#slots = Array<null>(Math.max(this.#slots.length, slots.findLastIndex(Boolean) + 1)).fill(null);
    slots.forEach((stack, slot) => stack && this.#set(slot, stack.item, stack.count));
    this.events.emit('change');
  }

  #define(item: Key): Item<User> {
    return lookUp('item', this.items, item);
  }

  #set(slot: number, item: Key, count: number): void {
    this.#slots[slot] = count > 0 ? Object.freeze({ item, count }) : null;
    addToHash(this, slot, item, count);
  }

  #put(item: Key, count: number): number {
    let left = count;
    for (const wanted of [item, undefined]) {
      this.#slots.forEach((stack, slot) => {
        const more = stack?.item === wanted ? Math.min(left, this.items[item].maxStack - (stack?.count ?? 0)) : 0;
        if (more <= 0) return;
        this.#set(slot, item, (stack?.count ?? 0) + more);
        left -= more;
      });
    }
    return count;
  }

  #take(item: Key, count: number): number {
    for (let slot = this.#slots.length - 1, left = count; left > 0; slot--) {
      const stack = this.#slots[slot];
      if (stack?.item !== item) continue;
      this.#set(slot, item, Math.max(0, stack.count - left));
      left -= stack.count;
    }
    return count;
  }

  /** Listeners hear only once all has been moved, so whatever they do finds the books in order. */
  #announce(event: 'add' | 'remove', item: Key, count: number): number {
    if (count === 0) return 0;
    this.events.emit(event, { item, count });
    this.events.emit('change');
    return count;
  }
}
