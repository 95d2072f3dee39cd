import { restoreFields, saveFields } from './fields.js';

/**
 * Converts an object's own fields to plain data for a save, as a store does. A field that holds a saveable object is
 * converted to that object's state. A field that holds a function or an event bus is left out.
 *
 * @param title - The object's name in error messages.
 * @param object - The object to save.
 * @returns The fields, as plain data.
 * @throws {@link ProsceniumError} `bad-argument` if a field cannot be saved, or `limit` if it is nested over 50 levels
 * deep or contains itself.
 */
export function saveObject(title: string, object: object): Record<string, unknown> {
  return saveFields(title, object);
}

/**
 * Writes saved fields back into an object. A saveable object in a field is restored in place. A field that was not
 * saved keeps its value.
 *
 * @param title - The object's name in error messages.
 * @param object - The object to restore.
 * @param saved - A result of {@link saveObject}.
 * @throws {@link ProsceniumError} `bad-argument` if a field cannot be restored, or `destroyed` if a field's component
 * has been destroyed since the save. A component's own `restore` may throw other codes.
 */
export function restoreObject(title: string, object: object, saved: Record<string, unknown>): void {
  restoreFields(title, object, saved);
}
