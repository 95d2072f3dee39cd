// What browser specs listen with: a recorder on howler's master gain, and a few measures of what it hears.

const WORKLET = `registerProcessor('ears', class extends AudioWorkletProcessor {
  process([[left, right]]) {
    // Chromium's currentFrame is sometimes a block or more out of date.
    this.frame = Math.max(currentFrame, (this.frame ?? 0) + 128);
    this.port.postMessage([this.frame, left, right]);
    return true;
  }
})`;

/** Starts keeping every sample that is played, by the context's own clock. */
export async function openEars() {
  const { ctx: context, masterGain } = Howler;
  const { sampleRate } = context;
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([WORKLET], { type: 'text/javascript' })));
  const node = new AudioWorkletNode(context, 'ears', { channelCount: 2, channelCountMode: 'explicit' });
  masterGain.connect(node).connect(context.destination);
  const first = Math.floor(context.currentTime * sampleRate);
  const sides = [0, 1].map(() => new Float32Array(60 * sampleRate));
  let reached = 0;
  node.port.onmessage = ({ data: [frame, ...blocks] }) => {
    blocks.forEach((block, side) => block && frame >= first && sides[side].set(block, frame - first));
    reached = frame / sampleRate;
  };

  /** The left and the right between two times, once the later has come. */
  async function between(from, to) {
    while (reached < to) await new Promise((resolve) => setTimeout(resolve, 5));
    return sides.map((side) => side.subarray(...[from, to].map((time) => Math.round(time * sampleRate) - first)));
  }

  /** The pitch, from the first and last rising zero crossings, and each side's peak. */
  function measure([left, right]) {
    const wave = left.map((value, i) => value + right[i]);
    const crossings = [...wave.keys()].flatMap((i) =>
      wave[i] >= 0 && wave[i - 1] < 0 ? i - wave[i] / (wave[i] - wave[i - 1]) : [],
    );
    const [a, b] = [left, right].map((side) => side.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
    const hertz = ((crossings.length - 1) * sampleRate) / (crossings.at(-1) - crossings[0]);
    return { hertz, left: a, right: b, peak: Math.max(a, b), sampleRate };
  }

  /** Measures a stretch that begins a little from now, when any change has settled. */
  const hear = async (wait = 0.15, seconds = 0.15) =>
    measure(await between(context.currentTime + wait, context.currentTime + wait + seconds));
  return { context, between, measure, hear };
}
