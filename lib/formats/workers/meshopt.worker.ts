import { openMeshopt } from '../decoders/meshopt.js';
import type { MeshoptRequest } from '../decoders/meshopt.js';
import { serveTasks } from './serve-tasks.js';

export type MeshoptTasks = { decode(requests: MeshoptRequest[]): Uint8Array[] };

serveTasks(async (): Promise<MeshoptTasks> => {
  const decode = await openMeshopt();
  return { decode: (requests) => requests.map(decode) };
});
