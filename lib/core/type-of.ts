/** Such as `'Map'`. It holds across Jest's realms, as `instanceof` does not. */
export const typeOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);
