import { callable } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { Entity } from '../../engine/entity.js';
import type { Owner } from '../../engine/owner.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';

/** Creates an entity from parameters, each of which has a default. */
export interface PrefabFactory<Parameters, Parts> {
  (owner: Owner, parameters?: Partial<Parameters>): Entity & Parts;
  readonly defaults: Readonly<Parameters>;
  /** Returns the same prefab with other defaults. */
  with(defaults: Partial<Parameters>): PrefabFactory<Parameters, Parts>;
}

/** Copies arrays and plain objects deeply, so that entities do not share mutable defaults. Other values are shared. */
function cloneDefault(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(cloneDefault);
  if (ArrayBuffer.isView(value) && 'slice' in value) return (value as Float32Array).slice();
  if (typeof value !== 'object' || value?.constructor?.name !== 'Object') return value;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, cloneDefault(field)]));
}

/** Copies property descriptors onto the entity, so that getters stay getters. */
function addFields(self: Entity, parts: object | void): void {
  if (!parts) return;
  if ('then' in parts) throw badArgument("The result of a prefab's build", 'an object of fields, not a promise', parts);
  const taken = ['scene', 'input', 'destroy'].find((name) => Object.hasOwn(parts, name));
  if (taken) throw badArgument("The name of a prefab's field", 'a name that Entity does not use', taken);
  Object.defineProperties(self, Object.getOwnPropertyDescriptors(parts));
}

function merge<Parameters extends object>(defaults: Parameters, changes: Partial<Parameters> = {}): Parameters {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const unknown = given.find(([name]) => !Object.hasOwn(defaults, name))?.[0];
  if (unknown === undefined) return { ...(cloneDefault({ ...defaults }) as Parameters), ...Object.fromEntries(given) };
  const choices = suggest(unknown, Object.keys(defaults));
  throw new ProsceniumError('unknown-name', `This prefab has no parameter ${formatValue(unknown)}. ${choices}`);
}

/**
 * Defines an entity template, a lighter alternative to a class. `build` gives a new entity its components, and the
 * object that it returns becomes the entity's fields, including hooks such as `onForward`.
 *
 * @example
 * const crate = definePrefab({ position: [0, 0, 0], mass: 1 }, (self, { position, mass }) => {
 *   const body = new Body(self, { shape: { type: 'box' }, position, mass });
 *   return { body, mesh: new Mesh(self, 'crate').follow(body) };
 * });
 * crate(this, { mass: 4 }).body.applyForce(0, 0, -40);
 */
export function definePrefab<Parameters extends object, Parts extends object = object>(
  defaults: Parameters,
  build: (self: Entity, parameters: Parameters) => Parts | void,
): PrefabFactory<Parameters, Parts> {
  if (typeof defaults !== 'object' || !defaults) throw badArgument("A prefab's defaults", 'an object', defaults);
  callable("A prefab's build", build);
  const create = (owner: Owner, changes?: Partial<Parameters>): Entity & Parts => {
    const parameters = merge(defaults, changes);
    const self = new Entity(owner);
    destroyOnThrow(self, () => addFields(self, build(self, parameters)));
    return self as Entity & Parts;
  };
  return Object.assign(create, {
    defaults,
    with: (changes: Partial<Parameters>) => definePrefab(merge(defaults, changes), build),
  });
}
