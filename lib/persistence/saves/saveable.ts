import { badArgument, formatValue, ProsceniumError } from '../../core/errors.js';
import { serializersOf } from '../../engine/protocols/serialize.js';
import type { Saveable, Serializer } from '../../engine/protocols/serialize.js';
import { isPlain } from '../../formats/stored/stored-values.js';

/** In a merged state, the key of a base class's state that is not an object, such as a `StateMachine`'s. */
const BASE_STATE = '$base';

/** Merges the states that each class saves, from the base class down. */
function saveMerged(object: object, serializers: readonly Serializer<object>[]): object {
  const title = `The state of this ${object.constructor.name}`;
  const merged: Record<string, unknown> = {};
  serializers.forEach((serializer, index) => {
    let state = serializer.save!(object);
    if (index === 0 && !isPlain(state)) state = { [BASE_STATE]: state };
    if (!isPlain(state)) throw badArgument(title, "an object, so that it can be merged with its base class's", state);
    const shared = Object.keys(state).find((key) => Object.hasOwn(merged, key));
    if (shared !== undefined)
      throw new ProsceniumError(
        'bad-argument',
        `${title} has the key ${formatValue(shared)}, which its base class also saves. Rename the key.`,
      );
    Object.assign(merged, state);
  });
  return merged;
}

function restoreMerged(object: object, [base, ...derived]: readonly Serializer<object>[], state: unknown): void {
  base.restore!(object, isPlain(state) && BASE_STATE in state ? state[BASE_STATE] : state);
  for (const serializer of derived) serializer.restore!(object, state);
}

/** Returns how a value saves and restores its state: by its own methods, or else by its class's serializers. */
export function saveableOf(value: unknown): Saveable | undefined {
  if (typeof value !== 'object' || !value) return undefined;
  const { save, restore } = value as Partial<Record<string, unknown>>;
  if (typeof save === 'function' && typeof restore === 'function') return value as Saveable;
  const serializers = serializersOf(value.constructor).filter((serializer) => serializer.save !== undefined);
  if (serializers.length === 0) return undefined;
  return {
    save: () => (serializers.length === 1 ? serializers[0].save!(value) : saveMerged(value, serializers)),
    restore: (state) => restoreMerged(value, serializers, state),
  };
}

/** Like `saveableOf`, but it throws for a value that cannot be saved. `path` names the value in the error. */
export function requireSaveable(path: string, value: unknown): Saveable {
  const saveable = saveableOf(value);
  if (saveable) return saveable;
  const expected = 'plain data, a registered entity, or an object with save() and restore() or a serializer';
  throw badArgument(path, expected, value);
}
