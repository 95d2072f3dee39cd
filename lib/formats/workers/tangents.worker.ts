import { openMikkTSpace } from '../decoders/mikktspace.js';
import type { Tangents, TangentInput } from '../decoders/mikktspace.js';
import { serveTasks } from './serve-tasks.js';

export type TangentTasks = { generate(meshes: TangentInput[]): Tangents[] };

serveTasks(async (): Promise<TangentTasks> => {
  const generate = await openMikkTSpace();
  return { generate: (meshes) => meshes.map(generate) };
});
