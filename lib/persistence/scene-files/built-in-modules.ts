import type { SceneFileModule } from '../../engine/protocols/scene-file.js';
import { animationModule } from '../../features/animation/scene-file.js';
import { lightingModule } from '../../features/graphics/lighting/scene-file.js';
import { materialsModule } from '../../features/graphics/materials/scene-file.js';
import { emitterFormat, ParticleEmitter } from '../../features/graphics/particles/scene-file.js';
import { pipelineModule } from '../../features/graphics/pipeline/scene-file.js';
import { postProcessingModule } from '../../features/graphics/post-processing/scene-file.js';
import { Terrain, terrainFormat } from '../../features/graphics/terrain/scene-file.js';
import { textModule } from '../../features/graphics/text/scene-file.js';
import { physicsModule } from '../../features/physics/scene-file.js';
import { sceneGraphModule } from '../../scene/scene-file.js';
import { sceneFileType } from '../../engine/protocols/scene-file.js';

/** Every built-in feature's contribution. A file may hold any of them, so loading one needs them all. */
export const builtInModules = (): SceneFileModule[] => [
  animationModule(),
  lightingModule(),
  materialsModule(),
  { types: [sceneFileType(ParticleEmitter, emitterFormat), sceneFileType(Terrain, terrainFormat)] },
  pipelineModule(),
  postProcessingModule(),
  textModule(),
  physicsModule(),
  sceneGraphModule(),
];
