import { callable, inRange, integer } from '../../core/checks.js';
import { badArgument, formatValue } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';

/** The definition of one type of item, for {@link defineItems}. */
export interface ItemOptions<User = never> {
  /** The name to show to the player. If omitted, the item's key is used. */
  name?: string;
  /** A description for the game's own menus. @defaultValue `''` */
  description?: string;
  /** The name of an image for the game's own menus. The engine does not use it. If omitted, there is no icon. */
  icon?: string;
  /** The name of the model that shows the item when it is dropped. If omitted, a dropped item is invisible. */
  model?: string;
  /** The category of the item. Only a `'consumable'` is removed when it is used. @defaultValue `'consumable'` */
  type?: 'consumable' | 'equipment' | 'material' | 'key' | 'quest' | (string & {});
  /** How many items fit in one slot. Use 1 for an item that does not stack. @defaultValue 99 */
  maxStack?: number;
  /** The weight of one item, in any unit. 0 or more. @defaultValue 0 */
  weight?: number;
  /** Called when the item is used. Return false if it had no effect, and the item is not consumed. */
  onUse?: (user: User) => unknown;
  /** Any other data that the game keeps with the item, such as a price. If omitted, it is `undefined`. */
  data?: unknown;
}

/** An item definition with its defaults filled in. */
export type Item<User = never> = Readonly<
  ItemOptions<User> & Required<Pick<ItemOptions, 'name' | 'description' | 'type' | 'maxStack' | 'weight'>>
>;

/** Items by key. Saves refer to items by these keys. `User` is the argument that `use` passes to `onUse`. */
export type Items<Key extends string = string, User = never> = Readonly<Record<Key, Item<User>>>;

const FIELDS = ['name', 'description', 'icon', 'model', 'type', 'maxStack', 'weight', 'onUse', 'data'];

/**
 * Defines a game's item types, for an {@link Inventory}.
 *
 * @param items - The definition of each item, by key. Saves refer to items by these keys.
 * @returns A frozen copy of the definitions, with their defaults filled in.
 * @throws {@link ProsceniumError} `unknown-name` if an item has an unknown field, or `bad-argument` if a field has an
 * invalid value.
 * @example
 * ```ts
 * const items = defineItems({
 *   key: { type: 'key', maxStack: 1 },
 *   potion: { weight: 0.5, onUse: (hero: Hero) => hero.health.heal(20) > 0 },
 * });
 * ```
 */
export function defineItems<Key extends string, User = void>(items: Record<Key, ItemOptions<User>>): Items<Key, User> {
  if (typeof items !== 'object' || !items || Array.isArray(items))
    throw badArgument('The argument of defineItems', 'an object that maps keys to items', items);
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
