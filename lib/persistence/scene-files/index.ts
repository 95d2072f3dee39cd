export { exportScene } from './export-scene.js';
export { loadScene } from './load-scene.js';
export type { LoadSceneOptions } from './load-scene.js';
export { StoredScene } from './stored-scene.js';
