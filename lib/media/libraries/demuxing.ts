// Importing mediabunny marks the global object, so it is loaded on first need, and only as much of it as is named here.
export {
  ADTS,
  CustomSource,
  EncodedPacketSink,
  FLAC,
  Input,
  MATROSKA,
  MP3,
  MP4,
  OGG,
  QTFF,
  ReadableStreamSource,
  WAVE,
  WEBM,
} from 'mediabunny';
