import type { SceneFileModule } from '../../../engine/protocols/scene-file.js';
import { settingsType } from '../../../scene/scene-file.js';
import { DeferredPipeline } from './deferred-pipeline.js';
import { Effect } from './effect.js';
import { ForwardPipeline, RenderPipeline } from './pipeline.js';

export const pipelineModule = (): SceneFileModule => ({
  types: [settingsType('deferredPipeline', DeferredPipeline), settingsType('forwardPipeline', ForwardPipeline)],
  codeClasses: [Effect, RenderPipeline],
});
