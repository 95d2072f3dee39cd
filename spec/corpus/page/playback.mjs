// Runs in the browser, for ../playback.mjs.
import { Engine, Scene } from '../../../dist/esm/index.js';
import * as M from '../../../dist/esm/media/index.js';

const { AudioDecoder } = globalThis;

/** Decodes the whole of a file's sound or video, and then again from its middle. */
export async function decodeAll({ url, type, hasAudioDecoder }) {
  globalThis.AudioDecoder = hasAudioDecoder ? AudioDecoder : undefined;
  const engine = new Engine({ canvas: document.createElement('canvas'), clock: 'manual' });
  engine.run(Scene);
  await engine.ready();
  const pipeline = new M.MediaPipeline(engine.scene);
  const demuxer = new M.FileSource(pipeline, new URL(url)).link(new M.Demuxer(pipeline));
  const sink = demuxer.link(new M.Decoder(pipeline, type)).link(new M.AppSink(pipeline, { format: { type } }));
  try {
    await pipeline.pause();
    const times = [];
    for await (const { time, duration } of sink) times.push([time, time + duration]);
    const middle = (times[0][0] + times.at(-1)[1]) / 2;
    await pipeline.seek(middle);
    const { time, duration } = await sink.pull();
    const isInOrder = times.every(([start], i) => i === 0 || start >= times[i - 1][0]);
    return { end: times.at(-1)[1], isInOrder, missedBy: Math.max(0, time - middle, middle - time - duration) };
  } catch ({ code, message }) {
    return { code, message };
  } finally {
    engine.destroy();
  }
}
