import { startBasis, transcodeKtx2 } from '../decoders/basis-transcoder.js';
import type { Ktx2Face, TranscodeRequest } from '../decoders/basis-transcoder.js';
import { serveTasks } from './serve-tasks.js';

export type BasisTasks = { transcode(request: TranscodeRequest): Ktx2Face[] };

serveTasks(async (wasm): Promise<BasisTasks> => {
  const basis = await startBasis(wasm);
  return { transcode: (request) => transcodeKtx2(basis, request) };
});
