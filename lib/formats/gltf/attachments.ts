import { formatValue } from '../../core/errors.js';
import type { ModelCamera, ModelLight } from '../model-data.js';
import { clamped, colorOf, item, malformed } from './schema.js';
import type { Gltf } from './schema.js';

/** The distance from the near plane to the far plane, for a camera whose far plane is at infinity. */
const FAR = 10_000;

export function readCamera(json: Gltf, index: number): ModelCamera {
  const { perspective = {}, orthographic } = item(json.cameras, index, 'camera');
  const { znear, zfar } = orthographic ?? perspective;
  const near = orthographic ? clamped(znear, 0, -Infinity) : clamped(znear, 0) || 0.1;
  const far = Number(zfar) > near ? clamped(zfar, near + FAR, -Infinity) : Math.max(near + FAR, 2 * near);
  if (orthographic)
    return {
      projection: 'orthographic',
      height: 2 * Math.abs(clamped(orthographic.ymag, 1, -Infinity)) || 2,
      near,
      far,
    };
  return {
    projection: 'perspective',
    fov: clamped((Number(perspective.yfov) * 180) / Math.PI, 60, 0.001, 179.9),
    near,
    far,
  };
}

export function readLight(json: Gltf, index: number): ModelLight {
  const { type, color, intensity, range, spot } = item(json.extensions?.KHR_lights_punctual?.lights, index, 'light');
  if (type !== 'directional' && type !== 'point' && type !== 'spot') {
    throw malformed(`Light ${index} has the unknown type ${formatValue(type)}.`);
  }
  const outerAngle = clamped(spot?.outerConeAngle, Math.PI / 4, 0, Math.PI / 2);
  return {
    type,
    color: colorOf(color, 1),
    intensity: clamped(intensity, 1),
    ...(type !== 'directional' && clamped(range, 0) > 0 && { range }),
    ...(type === 'spot' && { innerAngle: clamped(spot?.innerConeAngle, 0, 0, outerAngle), outerAngle }),
  };
}
