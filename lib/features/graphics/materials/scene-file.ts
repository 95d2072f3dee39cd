import type { SceneFileModule } from '../../../engine/protocols/scene-file.js';
import { clearcoat } from './clearcoat.js';
import { parallax } from './parallax.js';
import { sheen } from './sheen.js';
import { glossy } from './specular-material.js';
import { specular } from './specular.js';
import { subsurface } from './subsurface.js';
import { transmission } from './transmission.js';

export const materialsModule = (): SceneFileModule => ({
  materialExtensions: [clearcoat, parallax, sheen, glossy, specular, subsurface, transmission],
});
