// The pipeline
export { AppSink } from './app-sink.js';
export type { AppSinkOptions, Pulled } from './app-sink.js';
export { AppSource } from './app-source.js';
export type { AppSourceOptions, PushResult } from './app-source.js';
export { AudioSink } from './audio-sink.js';
export type { AudioSinkOptions } from './audio-sink.js';
export { Decoder } from './decoder.js';
export { registerDecoder } from './decoders.js';
export type { DecoderFactory } from './decoders.js';
export { Demuxer } from './demuxer.js';
export type { DemuxerOptions, TrackChoice, TrackType } from './demuxer.js';
export type { MediaElementOptions, MediaElement } from './element.js';
export { FileSource } from './file-source.js';
export type { FileSourceOptions } from './file-source.js';
export type { MediaFormat } from './format.js';
export type { MediaMessages, MediaState } from './messages.js';
export { parsePipeline } from './parse-pipeline.js';
export { MediaPipeline } from './pipeline.js';
export type { MediaPipelineOptions, SeekOptions } from './pipeline.js';
export type { AppData, AppFormat } from './pushed.js';
export { TextSink } from './text-sink.js';
export { VideoSink } from './video-sink.js';
export type { VideoSinkOptions } from './video-sink.js';
export type { Samples } from '../platform/audio-stream.js';
export type { DecoderSetup, DecodedFrame, MediaDecoder, Packet } from '../platform/decoder-port.js';
export type { BaseStreamInfo } from '../formats/media/media-info.js';

// Ready made
export { Cutscene } from './cutscene.js';
export type { CutsceneOptions } from './cutscene.js';
export { MediaPlayer } from './player.js';
export type { Media, MediaPlayerOptions, SubtitleFile } from './player.js';
export type { Rendition } from './renditions.js';

// Recording
export { encodingProfiles } from './encoding-profiles.js';
export type { EncodingProfile } from './encoding-profiles.js';
export { MediaRecording } from './recording.js';

// Discovery, codecs and subtitles
export * from './discovery/index.js';
export type { MediaSink } from './sink.js';
