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

/** The rotation, brightness and blur of a {@link Skybox}. */
export interface SkyboxOptions extends EnvironmentOptions {
  /** The rotation of the image, counterclockwise about +Y, in radians. @defaultValue 0 */
  rotation?: number;
}

const SKYBOX_OPTIONS = [...ENVIRONMENT_OPTIONS, 'rotation'] as const;

const PANORAMA = /* @__PURE__ */ skyShaders(panorama);
const CUBE = /* @__PURE__ */ skyShaders(cube);
const FACES = ['px', 'nx', 'py', 'ny', 'pz', 'nz'];

/**
 * An environment map that is drawn behind the scene and provides image-based lighting (IBL) and reflections. The image
 * is a cube map or an equirectangular panorama, such as an HDR file.
 *
 * @example
 * ```ts
 * const harbor = await loadTexture(assets, 'harbor.hdr');
 * new Skybox(scene, harbor, { rotation: 1.2 });
 * ```
 */
export class Skybox extends Environment {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = SKYBOX_OPTIONS;

  /** @internal */
  readonly [SOURCE_OPTIONS]: Texture | CubeMap;
  /** The rotation of the image, counterclockwise about +Y, in radians. @defaultValue 0 */
  declare rotation: number;

  /**
   * Adds a skybox to the owner's scene. The first sky or skybox of a scene recompiles the scene's shaders.
   *
   * @param owner - The scene, or an object in the scene. The skybox is destroyed with its owner.
   * @param map - An equirectangular panorama from `loadTexture`, with +X at its center, or a cube map from
   *   `loadCubeMap`.
   * @param options - The initial values of the skybox's properties.
   * @throws {@link ProsceniumError} `bad-argument` if `map` is not a `Texture` or a `CubeMap`, or an option is out of
   *   range.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, map: Texture | CubeMap, options: SkyboxOptions = {}) {
    checkConstructorOptions(new.target, options, SKYBOX_OPTIONS, owner);
    const isCube = map instanceof CubeMap;
    if (!isCube && !(map instanceof Texture))
      throw badArgument("A skybox's image", 'a Texture from loadTexture(), or a CubeMap from loadCubeMap()', map);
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
