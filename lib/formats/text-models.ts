// One module, so that a game whose models are all glTF fetches neither.
export { readObj } from './obj/read-obj.js';
export { readSmd } from './smd/read-smd.js';
