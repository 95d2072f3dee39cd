// A module of its own, so that only a game that loads a large file fetches the script.
export { default as source } from 'worker:formats/workers/text.worker.ts';
