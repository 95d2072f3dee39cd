// A module of its own, so that only a game that has something to simplify fetches the script.
export { default as source } from 'worker:formats/workers/simplifier.worker.ts';
