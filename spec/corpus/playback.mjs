import { readFileSync } from 'node:fs';
import path from 'node:path';

/**
 * Has Chromium decode and seek in each file's sound and video. What it cannot must be refused in words. Without
 * `hasAudioDecoder`, only the sound is tried, as in a browser that has no WebCodecs.
 */
export async function checkPlayback(root, decodeAll, { hasAudioDecoder }) {
  const types = hasAudioDecoder ? ['video', 'audio'] : ['audio'];
  const entries = JSON.parse(readFileSync(path.join(root, 'expected-media.json'), 'utf8'));
  const tally = { decoded: 0, refused: [], failed: 0 };
  for (const { path: file, streams, packetDuration } of entries) {
    for (const type of types.filter((each) => streams.some(({ type }) => type === each))) {
      const { end, isInOrder, missedBy, code, message } = await decodeAll(file, { type, hasAudioDecoder });
      // One stream may end a little before another, and the two packets that prime AAC are counted but not played.
      const { codec, sampleRate } = streams.find((stream) => stream.type === type);
      const slack = 0.15 + (codec === 'aac' ? 2048 / sampleRate : 0);
      if (isInOrder && Math.abs(end - packetDuration) <= slack && missedBy <= 0.02) tally.decoded++;
      else if (code === 'unsupported') tally.refused.push(codec);
      else {
        tally.failed++;
        console.error(`${file}, ${type}: ${message ?? JSON.stringify({ end, packetDuration, isInOrder, missedBy })}`);
      }
    }
  }
  const { decoded, refused, failed } = tally;
  const reasons = [...new Set(refused)].join(', ');
  const counts = `${decoded} streams decode and seek, ${refused.length} are refused (${reasons}), and ${failed} fail.`;
  console.log(hasAudioDecoder ? counts : `With no AudioDecoder, ${counts}`);
  return decoded > 0 && failed === 0;
}
