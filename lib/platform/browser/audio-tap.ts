import source from 'worker:platform/browser/audio-tap.worker.ts';

/**
 * Reports every sample that passes through a node, as a left plane and then a right plane, with its time on the
 * context's clock. A media stream would drop samples in a slow frame, whereas a worklet's messages are queued. Returns
 * a function that stops the tap.
 */
export async function tapAudio(
  node: AudioNode,
  onSamples: (time: number, planes: Float32Array) => void,
): Promise<() => void> {
  const { context } = node;
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  await context.audioWorklet.addModule(url).finally(() => URL.revokeObjectURL(url));
  const tap = new AudioWorkletNode(context, 'proscenium-tap', { channelCount: 2, channelCountMode: 'explicit' });
  tap.port.onmessage = ({ data: [frame, planes] }: MessageEvent<[number, Float32Array]>) =>
    onSamples(frame / context.sampleRate, planes);
  // The tap's output is silent, and is connected only to keep it running.
  node.connect(tap).connect(context.destination);
  return () => {
    tap.port.onmessage = null;
    tap.port.postMessage('stop');
    tap.disconnect();
    try {
      node.disconnect(tap);
    } catch {
      // The engine has been destroyed, and has disconnected everything.
    }
  };
}
