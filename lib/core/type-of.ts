/** Returns a value's built-in type tag, such as `'Map'`. Unlike `instanceof`, it works across Jest's realms. */
export const typeOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);
