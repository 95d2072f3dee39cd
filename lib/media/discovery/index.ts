export type {
  AudioStream,
  Chapter,
  Container,
  Cue,
  MediaInfo,
  MediaStreamInfo,
  MediaTags,
  SubtitleStream,
  VideoStream,
} from '../../formats/media/media-info.js';
