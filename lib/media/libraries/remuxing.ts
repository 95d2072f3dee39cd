// The parts of mediabunny that the Web Audio decoder needs. They are loaded lazily: see demuxing.ts.
export {
  AdtsOutputFormat,
  BufferTarget,
  EncodedAudioPacketSource,
  EncodedPacket,
  FlacOutputFormat,
  Output,
  WebMOutputFormat,
} from 'mediabunny';
