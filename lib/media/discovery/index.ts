export { readAacConfig, writeAacConfig } from '../../formats/media/codecs/aac.js';
export type { AacConfig } from '../../formats/media/codecs/aac.js';
export { readAv1Config, writeAv1Config } from '../../formats/media/codecs/av1.js';
export type { Av1Config } from '../../formats/media/codecs/av1.js';
export { formatCodecString, parseCodecString } from '../../formats/media/codecs/codec-string.js';
export { describeCodec, describeContainer, fileExtension } from '../../formats/media/codecs/describe.js';
export { readOpusConfig, writeOpusConfig } from '../../formats/media/codecs/opus.js';
export type { OpusConfig } from '../../formats/media/codecs/opus.js';
export { levelName } from '../../formats/media/codecs/profiles.js';
export type { CodecParameters } from '../../formats/media/codecs/profiles.js';
export { readCodecProfile } from '../../formats/media/codecs/read-profile.js';
export type {
  AudioStream,
  Chapter,
  MediaContainer,
  SubtitleCue,
  MediaInfo,
  MediaStreamInfo,
  MediaTags,
  SubtitleStream,
  VideoStream,
} from '../../formats/media/media-info.js';
export { readSubtitles } from '../../formats/media/subtitles.js';
export type { ReadSubtitlesOptions } from '../../formats/media/subtitles.js';
export type { MediaFile } from '../locate.js';
export { discover } from './discover.js';
export type { DiscoverOptions } from './discover.js';
export { Discoverer } from './discoverer.js';
export type { DiscovererOptions } from './discoverer.js';
export type { Discovery, DiscoveryResult } from './discovery.js';
export { readDiscovery } from './read-discovery.js';
