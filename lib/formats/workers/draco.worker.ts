import { decodeDraco, startDraco } from '../decoders/draco-decoder.js';
import type { DracoMesh, DracoRequest } from '../decoders/draco-decoder.js';
import { serveTasks } from './serve-tasks.js';

export type DracoTasks = { decode(requests: DracoRequest[], maxNumbers: number): DracoMesh[] };

serveTasks(async (wasm): Promise<DracoTasks> => {
  const draco = await startDraco(wasm);
  return {
    decode(requests, maxNumbers) {
      let spent = 0;
      const spend = (numbers: number): void => {
        spent += numbers;
        // The main thread then decodes these meshes, and reports which of them passes the limit.
        if (spent > maxNumbers) throw new RangeError('The meshes are over the decode budget.');
      };
      return requests.map((request) => decodeDraco(draco, request, spend));
    },
  };
});
