import { restoreFields, saveFields } from './fields.js';

/**
 * Returns an object's own fields as plain data, for a save. A field that is saveable gives its state, and a function or an
 * event bus is left out. `title` names the object in errors.
 */
export function saveObject(title: string, object: object): Record<string, unknown> {
  return saveFields(title, object);
}

/** Restores what `saveObject` returned. A saveable field is restored in place, and a field that was not saved is kept. */
export function restoreObject(title: string, object: object, saved: Record<string, unknown>): void {
  restoreFields(title, object, saved);
}
