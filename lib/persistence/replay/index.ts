export { addToHash, recorded } from '../../engine/protocols/record.js';
export { Recorder } from './recorder.js';
