import { finite, inRange, integer, vector } from '../../core/checks.js';
import { SOURCE_OPTIONS } from '../../engine/component.js';
import { MAX_PARTICLES } from '../../features/graphics/particles/emitter-options.js';
import type { OverLife } from '../../features/graphics/particles/emitter-options.js';
import { STEPS } from '../../features/graphics/particles/looks.js';
import { EMITTER_STATE, ParticleEmitter } from '../../features/graphics/particles/particle-emitter.js';
import { BIRTH, LIFETIME, RECORD_SIZE } from '../../features/graphics/particles/particle-ring-buffer.js';
import { EXTENT_SIZE } from '../../features/graphics/particles/particle-spawner.js';
import { codec } from './codec.js';
import type { Codec } from './codec.js';
import { pick } from './document.js';

const CLOCKS = ['now', 'owed', 'turnedAt'] as const;

/** A function goes in as its values at the steps that an emitter reads it at. */
const sampled = <T>(curve: OverLife<T> | undefined): OverLife<T> | undefined =>
  typeof curve === 'function' ? Array.from({ length: STEPS + 1 }, (_, step) => curve(step / STEPS)) : curve;

/** An emitter comes back with the particles that were alive, and goes on to emit those that it would have. */
export const particleCodec = (): Codec =>
  codec(
    'particles',
    ParticleEmitter,
    (emitter, writer) => {
      const { pool, source, left, opening } = emitter[EMITTER_STATE];
      const given = emitter[SOURCE_OPTIONS];
      const curves = {
        sizeOverLife: sampled(given.sizeOverLife),
        colorOverLife: sampled(given.colorOverLife),
        alphaOverLife: sampled(given.alphaOverLife),
      };
      const records = new Float32Array(pool.length * RECORD_SIZE);
      for (let i = 0; i < pool.length; i++)
        records.set(pool.table.data.subarray(pool.at(i), pool.at(i) + RECORD_SIZE), i * RECORD_SIZE);
      return {
        options: writer.pack({
          ...given,
          ...curves,
          parent: undefined,
          rate: emitter.rate,
          burst: 0,
          warmUp: 0,
          ...opening,
        }),
        ...{
          left,
          records,
          ...pick(pool, ['epoch', 'anchor']),
          ...pick(source, [...CLOCKS, 'extents']),
          random: source.random.state,
        },
      };
    },
    (record, reader, node) => {
      const emitter = new ParticleEmitter(reader.owner, { ...reader.unpack(record.options), ...node, seed: 0 });
      const { pool, source } = emitter[EMITTER_STATE];
      const { records, epoch } = record;
      for (const name of CLOCKS) source[name] = finite(`An emitter's ${name}`, record[name]);
      inRange("An emitter's owed", source.owed, -1, 1);
      source.random.state.set(vector("An emitter's random", record.random, 4));
      source.extents.forEach((extent, i) => extent.set(record.extents[i].subarray(0, EXTENT_SIZE)));
      pool.rebase(finite("An emitter's epoch", epoch), vector("An emitter's anchor", record.anchor));
      integer("An emitter's particles", records.length / RECORD_SIZE, 0, 4 * MAX_PARTICLES);
      for (let from = 0; from < records.length; from += RECORD_SIZE) {
        const at = pool.open();
        pool.table.data.set(vector('A particle', records.subarray(from, from + RECORD_SIZE), RECORD_SIZE), at);
        source.deadlines.time[0] = epoch + records[from + BIRTH] + records[from + LIFETIME] * (1 - 1e-7);
        if (source.deadlines.time[0] > source.now) source.deadlines.add();
      }
      emitter[EMITTER_STATE] = { left: Number(record.left) || 0 };
      return emitter;
    },
  );
