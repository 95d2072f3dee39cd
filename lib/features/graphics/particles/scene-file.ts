import { finite, inRange, integer, vector } from '../../../core/checks.js';
import type {
  PackedOptions,
  SceneFileFormat,
  SceneFileReader,
  SceneFileWriter,
  StoredNodeOptions,
} from '../../../engine/protocols/scene-file.js';
import { MAX_PARTICLES } from './emitter-options.js';
import type { OverLife } from './emitter-options.js';
import { STEPS } from './appearance-table.js';
import { EMITTER_SOURCE, EMITTER_STATE, ParticleEmitter } from './particle-emitter.js';
import { BIRTH, LIFETIME, RECORD_SIZE } from './particle-ring-buffer.js';
import { EXTENT_SIZE } from './particle-spawner.js';

interface StoredEmitter {
  options: PackedOptions;
  /** The remaining emission time, in seconds. */
  left: number;
  /** The ring buffer's records, oldest first, with the time and the position that they are relative to. */
  records: Float32Array;
  epoch: number;
  anchor: readonly number[];
  /** The spawner's state. */
  now: number;
  owed: number;
  turnedAt: number;
  extents: readonly Float64Array[];
  random: Uint32Array;
}

/** A curve that is a function is stored as its values at the steps where an emitter samples it. */
const sampleCurve = <T>(curve: OverLife<T> | undefined): OverLife<T> | undefined =>
  typeof curve === 'function' ? Array.from({ length: STEPS + 1 }, (_, step) => curve(step / STEPS)) : curve;

function writeEmitter(emitter: ParticleEmitter, writer: SceneFileWriter): StoredEmitter {
  const { pool, source, left, opening } = emitter[EMITTER_STATE];
  const given = emitter[EMITTER_SOURCE];
  const options = writer.pack({
    ...given,
    sizeOverLife: sampleCurve(given.sizeOverLife),
    colorOverLife: sampleCurve(given.colorOverLife),
    alphaOverLife: sampleCurve(given.alphaOverLife),
    parent: undefined,
    rate: emitter.rate,
    burst: 0,
    warmUp: 0,
    ...opening,
  });
  const records = new Float32Array(pool.length * RECORD_SIZE);
  for (let i = 0; i < pool.length; i++)
    records.set(pool.table.data.subarray(pool.offsetOf(i), pool.offsetOf(i) + RECORD_SIZE), i * RECORD_SIZE);
  return {
    options,
    left,
    records,
    epoch: pool.epoch,
    anchor: pool.anchor,
    now: source.now,
    owed: source.owed,
    turnedAt: source.turnedAt,
    extents: source.extents,
    random: Uint32Array.from(source.random.save()),
  };
}

/** The emitter comes back with the particles that were alive, and goes on to emit those that it would have. */
function readEmitter(stored: StoredEmitter, reader: SceneFileReader, node: StoredNodeOptions): ParticleEmitter {
  const emitter = new ParticleEmitter(reader.owner, { ...reader.unpack(stored.options), ...node, seed: 0 });
  const { pool, source } = emitter[EMITTER_STATE];
  const { records, epoch } = stored;
  source.now = finite("An emitter's now", stored.now);
  source.owed = inRange("An emitter's owed", stored.owed, -1, 1);
  source.turnedAt = finite("An emitter's turnedAt", stored.turnedAt);
  source.random.restore([...vector("An emitter's random", stored.random, 4)]);
  source.extents.forEach((extent, i) => extent.set(stored.extents[i].subarray(0, EXTENT_SIZE)));
  pool.rebase(finite("An emitter's epoch", epoch), vector("An emitter's anchor", stored.anchor));
  integer("An emitter's particles", records.length / RECORD_SIZE, 0, 4 * MAX_PARTICLES);
  for (let from = 0; from < records.length; from += RECORD_SIZE) {
    const at = pool.append();
    pool.table.data.set(vector('A particle', records.subarray(from, from + RECORD_SIZE), RECORD_SIZE), at);
    source.expiries.time[0] = epoch + records[from + BIRTH] + records[from + LIFETIME] * (1 - 1e-7);
    if (source.expiries.time[0] > source.now) source.expiries.add();
  }
  emitter[EMITTER_STATE] = { left: Number(stored.left) || 0 };
  return emitter;
}

export { ParticleEmitter };

export const emitterFormat: Required<SceneFileFormat<ParticleEmitter, StoredEmitter>> = {
  type: 'particles',
  write: writeEmitter,
  read: readEmitter,
};
