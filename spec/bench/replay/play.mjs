import { readFileSync } from 'node:fs';
import { readJournal, replay } from 'proscenium/testing';
import { flow } from '../../../demos/crates/crates.js';

const [file, root] = process.argv.slice(2);

/** It throws if any hash differs. */
async function time() {
  const start = performance.now();
  await replay(flow, file, { root });
  return performance.now() - start;
}

const cold = await time();
const warm = await time();
const { ticks, tickRate, entries } = readJournal(readFileSync(file));
console.log(JSON.stringify({ cold, warm, seconds: ticks / tickRate, scenes: entries.length }));
