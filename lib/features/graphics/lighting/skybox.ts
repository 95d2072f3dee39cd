import cube from '../../../../glsl/features/graphics/lighting/cube-sky.glsl';
import panorama from '../../../../glsl/features/graphics/lighting/panorama-sky.glsl';
import { badArgument } from '../../../core/errors.js';
import { SOURCE_OPTIONS } from '../../../engine/component.js';
import type { Owner } from '../../../engine/owner.js';
import { numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { CubeMap } from '../../../resources/cube-map.js';
import { Texture } from '../../../resources/texture.js';
import { skyShaders } from './sky-renderer.js';
import { Environment, ENVIRONMENT_OPTIONS } from './environment.js';
import type { EnvironmentOptions } from './environment.js';

/** Options of {@link Skybox}. */
export interface SkyboxOptions extends EnvironmentOptions {
  rotation?: number;
}

const SKYBOX_OPTIONS = [...ENVIRONMENT_OPTIONS, 'rotation'] as const;

const PANORAMA = /* @__PURE__ */ skyShaders(panorama);
const CUBE = /* @__PURE__ */ skyShaders(cube);
const FACES = ['px', 'nx', 'py', 'ny', 'pz', 'nz'];

/**
 * An environment map: a cube map, or an equirectangular panorama such as an HDR file.
 *
 * @example new Skybox(this, harbor, { rotation: 1.2 }); // from loadTexture(assets, 'harbor.hdr')
 */
export class Skybox extends Environment {
  static readonly [OPTION_NAMES]: readonly string[] = SKYBOX_OPTIONS;

  /** @internal */
  readonly [SOURCE_OPTIONS]: Texture | CubeMap;
  /** Counter-clockwise about +Y, in radians. Default 0. */
  declare rotation: number;

  constructor(owner: Owner, map: Texture | CubeMap, options: SkyboxOptions = {}) {
    checkConstructorOptions(new.target, options, SKYBOX_OPTIONS, owner);
    const isCube = map instanceof CubeMap;
    if (!isCube && !(map instanceof Texture))
      throw badArgument("A skybox's picture", 'a Texture from loadTexture(), or a CubeMap from loadCubeMap()', map);
    const inputs = isCube
      ? Object.fromEntries(map.faces.map((face, i) => [`${FACES[i]}ColorMap`, face]))
      : { colorMap: map, texelsDown: map.image.height };
    const settings = new ValidatedProperties('a Skybox', { rotation: numberRule(0, -Infinity) }, options);
    super(owner, options, isCube ? CUBE : PANORAMA, [512, 64], () => ({
      inputs,
      key: map,
      sunTint: [1, 1, 1],
      ...settings.values,
    }));
    this[SOURCE_OPTIONS] = map;
    settings.defineOn(this);
  }
}
