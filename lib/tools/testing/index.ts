export { HeadlessDevice } from '../../gpu/headless/headless-device.js';
export { HeadlessAudio } from '../../platform/headless/headless-audio.js';
export type { PlayedSound } from '../../platform/headless/headless-audio.js';
export type { HeadlessDevices } from '../../platform/headless/headless-devices.js';
export type { HeadlessAccessibilityTree } from '../../platform/headless/headless-accessibility-tree.js';
export type { HeadlessText } from '../../platform/headless/headless-text.js';
export { HeadlessPlatform } from '../../platform/headless/headless-platform.js';
export { play } from './game.js';
export type { Game, PlayOptions } from './game.js';
export type { TestFinger, TestMouse, TestPad } from './test-input.js';
export type { ScreenWidget } from './screen.js';
export { FileStorage } from '../../platform/headless/file-storage.js';
export { MemoryStorage } from '../../platform/headless/memory-storage.js';
export { readJournal } from '../../persistence/replay/journal.js';
export type { Journal, JournalEvent, RecordedCall, RecordedEnvironment } from '../../persistence/replay/journal.js';
export type { RecordedInput, WidgetAddress } from '../../engine/protocols/recording-adapter.js';
export type { DeviceEnvironment } from '../../features/input/recording.js';
export type { UiEnvironment } from '../../features/ui/recording.js';
export { explore } from './explore.js';
export type { Exploration, ExploreOptions, FlowRoute } from './explore.js';
export type { Leak } from './leak-detector.js';
export { DivergenceError, replay } from './replay.js';
export type { ReplayOptions } from './replay.js';

// Earlier names
export type {
  /** @deprecated Use `HeadlessAccessibilityTree`. */
  HeadlessAccessibilityTree as HeadlessMirror,
} from '../../platform/headless/headless-accessibility-tree.js';
export type {
  /** @deprecated Use `Leak`. */
  Leak as Leftover,
} from './leak-detector.js';
