export { downloadFile } from './download-file.js';
export { saved } from './kinds.js';
export type { SavedFieldName, SavedKind, SavedOptions, SavedPlainValue } from './kinds.js';
export { persistStorage } from './persist-storage.js';
export { definePreferences } from './preferences.js';
export type { Preferences, PreferencesOptions } from './preferences.js';
export type { SaveMetadata, SaveFailure, SaveProblem } from './save-file.js';
export { defineSaves } from './saves.js';
export type { Saves, SavesOptions, WriteOptions } from './saves.js';
export type { ReadResult, SlotInfo, WriteResult } from './slots.js';
export { defineSnapshots } from './snapshot.js';
export type { SavedEntity, Snapshots, WorldState } from './snapshot.js';

// Earlier names
export type {
  /** @deprecated Use `SaveMetadata`. */
  SaveMetadata as SaveFacts,
} from './save-file.js';
