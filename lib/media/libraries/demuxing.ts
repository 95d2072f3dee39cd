// Importing mediabunny modifies the global object, so it is loaded lazily, and only the parts that are named here.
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
