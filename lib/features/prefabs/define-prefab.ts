import { callable } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { Entity } from '../../engine/entity.js';
import type { Owner } from '../../engine/owner.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';

/** A function that creates an entity from parameters, as {@link definePrefab} returns it. */
export interface PrefabFactory<Parameters, Parts> {
  /**
   * Creates an entity. If the `build` function throws, everything that it created is destroyed.
   *
   * @param owner - The owner of the new entity.
   * @param parameters - The values that differ from the defaults.
   * @returns The entity, with the fields that `build` returned.
   * @throws {@link ProsceniumError} `unknown-name` for a parameter that has no default, or `bad-argument` if `build` is
   * `async` or returns a field named `scene`, `input` or `destroy`.
   */
  (owner: Owner, parameters?: Partial<Parameters>): Entity & Parts;
  /** The default value of each parameter. */
  readonly defaults: Readonly<Parameters>;
  /**
   * Creates a variant of this prefab with other defaults.
   *
   * @param defaults - The defaults to change.
   * @returns A new factory. This factory is unchanged.
   * @throws {@link ProsceniumError} `unknown-name` for a parameter that this prefab does not have.
   */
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
 * Defines an entity template in code, as a lighter alternative to a subclass of `Entity`.
 *
 * @param defaults - Every parameter, with its default value. Each entity gets its own copy of an array or a plain
 * object.
 * @param build - Adds components to a new entity. The object that it returns becomes the entity's fields, including
 * hooks such as `onForward`.
 * @returns A function that creates an entity.
 * @throws {@link ProsceniumError} `bad-argument` if `defaults` is not an object, or `build` is not a function.
 * @example
 * ```ts
 * const crate = definePrefab({ position: [0, 0, 0], mass: 1 }, (self, { position, mass }) => {
 *   const body = new Body(self, { shape: { type: 'box' }, position, mass });
 *   return { body, mesh: new Mesh(self, 'crate').follow(body) };
 * });
 *
 * // In a scene:
 * crate(this, { mass: 4 }).body.applyForce(0, 0, -40);
 * ```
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
