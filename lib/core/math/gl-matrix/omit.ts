/** Returns a copy of one of gl-matrix's namespaces without the named functions. */
export function omit<T extends object, Name extends keyof T & string>(namespace: T, ...names: Name[]): Omit<T, Name> {
  const kept = Object.entries(namespace).filter(([name]) => !names.includes(name as Name));
  return Object.fromEntries(kept) as Omit<T, Name>;
}
