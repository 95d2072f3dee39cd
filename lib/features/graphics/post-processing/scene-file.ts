import type { SceneFileModule } from '../../../engine/protocols/scene-file.js';
import { settingsType } from '../../../scene/scene-file.js';
import { Fxaa, Msaa } from './antialiasing.js';
import { Bloom } from './bloom.js';
import { ColorGrading } from './color-grading.js';
import { DepthOfField } from './depth-of-field.js';
import { MotionBlur } from './motion-blur.js';
import { Ssao } from './ssao.js';
import { ToneMapping } from './tone-mapping.js';
import { Vignette } from './vignette.js';

export const postProcessingModule = (): SceneFileModule => ({
  types: [
    settingsType('fxaa', Fxaa),
    settingsType('msaa', Msaa),
    settingsType('bloom', Bloom),
    settingsType('colorGrading', ColorGrading),
    settingsType('depthOfField', DepthOfField),
    settingsType('motionBlur', MotionBlur),
    settingsType('ssao', Ssao),
    settingsType('toneMapping', ToneMapping),
    settingsType('vignette', Vignette),
  ],
});
