export { HeadlessDevice } from '../gpu/headless-device.js';
export { HeadlessAudio } from '../platform/headless-audio.js';
export type { PlayedSound } from '../platform/headless-audio.js';
export { HeadlessPlatform } from '../platform/headless-platform.js';
export { play } from './game.js';
export type { Game, PlayOptions } from './game.js';
export type { TestFinger, TestMouse, TestPad } from './hands.js';
export type { ScreenWidget } from './screen.js';
