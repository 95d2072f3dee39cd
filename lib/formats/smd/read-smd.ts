import type { ModelData, ParseContext } from '../model-data.js';
import { TEXT_WORKER } from '../workers/scripts.js';
import { offloadFile } from '../workers/offload-file.js';
import { MIN_TEXT_BYTES } from '../workers/thresholds.js';
import { parseSmd } from './parse-smd.js';

/** Reads a StudioMDL Data file, in a worker if it is large. */
export async function readSmd(bytes: Uint8Array, context: ParseContext): Promise<ModelData> {
  const { name, runner, warn } = context;
  const { model, warnings } = await offloadFile(bytes, context, {
    isLarge: bytes.length >= MIN_TEXT_BYTES.smd,
    inWorker: (movable) => runner.offload(TEXT_WORKER, 'parseSmd', [bytes, name], movable),
    here: (file) => parseSmd(file, name),
  });
  warnings.forEach((message) => warn(message));
  return model;
}
