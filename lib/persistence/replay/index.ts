export { addToHash, recorded } from './outside.js';
export { Recorder } from './recorder.js';
