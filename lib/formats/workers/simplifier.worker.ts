import type { LodChain, SimplifierInput } from '../simplify/lod-chain.js';
import { openSimplifier } from '../simplify/simplify.js';
import { serveTasks } from './serve-tasks.js';

export type SimplifierTasks = { simplify(meshes: SimplifierInput[]): LodChain[] };

serveTasks(async (): Promise<SimplifierTasks> => {
  const simplify = await openSimplifier();
  return { simplify: (meshes) => meshes.map(simplify) };
});
