// As in demuxing.ts.
export {
  AdtsOutputFormat,
  BufferTarget,
  EncodedAudioPacketSource,
  EncodedPacket,
  FlacOutputFormat,
  Output,
  WebMOutputFormat,
} from 'mediabunny';
