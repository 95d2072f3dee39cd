import { callable, inRange, integer } from '../../core/checks.js';
import { badArgument, formatValue } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';

/** One kind of item, as `defineItems` takes it. */
export interface ItemOptions<User = never> {
  /** Default: its key. */
  name?: string;
  description?: string;
  /** The name of a picture, for the game's own menus. */
  icon?: string;
  /** The name of the model that shows it when it is dropped. */
  model?: string;
  /** Default `'consumable'`, the one type that using uses up. */
  type?: 'consumable' | 'equipment' | 'material' | 'key' | 'quest' | (string & {});
  /** How many go in one slot. Default 99; 1 is for what does not stack. */
  maxStack?: number;
  /** Of one. Default 0. */
  weight?: number;
  /** Return false if it was of no use just now, and it is not used up. */
  onUse?: (user: User) => unknown;
  /** Anything else that the game keeps with it. */
  data?: unknown;
}

/** A kind of item, with its defaults filled in. */
export type Item<User = never> = Readonly<
  ItemOptions<User> & Required<Pick<ItemOptions, 'name' | 'description' | 'type' | 'maxStack' | 'weight'>>
>;

/** Items by their keys, which are what saves know them by. `User` is what `use` hands to an `onUse`. */
export type Items<Key extends string = string, User = never> = Readonly<Record<Key, Item<User>>>;

const FIELDS = ['name', 'description', 'icon', 'model', 'type', 'maxStack', 'weight', 'onUse', 'data'];

/**
 * Checks a game's items, and fills in their defaults.
 *
 * @example defineItems({ key: { type: 'key', maxStack: 1 }, potion: { weight: 0.5, onUse: (hero: Hero) => hero.health.heal(20) > 0 } });
 */
export function defineItems<Key extends string, User = void>(items: Record<Key, ItemOptions<User>>): Items<Key, User> {
  if (typeof items !== 'object' || !items || Array.isArray(items))
    throw badArgument('Items', 'an object of them by key', items);
  const entries = Object.entries<ItemOptions<User>>(items).map(([key, options]) => {
    checkFields(`The item ${formatValue(key)}`, options, FIELDS);
    const { name = key, description = '', type = 'consumable', maxStack = 99, weight = 0, onUse } = options;
    integer(`The maxStack of ${formatValue(key)}`, maxStack, 1, 1e12);
    inRange(`The weight of ${formatValue(key)}`, weight, 0);
    if (onUse) callable(`The onUse of ${formatValue(key)}`, onUse);
    return [key, Object.freeze({ ...options, name, description, type, maxStack, weight })];
  });
  return Object.freeze(Object.fromEntries(entries)) as Items<Key, User>;
}
