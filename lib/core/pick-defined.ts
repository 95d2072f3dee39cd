/** Returns the named properties of an object, leaving out any that are `undefined`. */
export function pickDefined<T extends object, Name extends keyof T>(object: T, names: readonly Name[]): Pick<T, Name> {
  const defined = names.filter((name) => object[name] !== undefined);
  return Object.fromEntries(defined.map((name) => [name, object[name]])) as Pick<T, Name>;
}
