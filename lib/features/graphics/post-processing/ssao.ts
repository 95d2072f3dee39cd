import fragment from '../../../../glsl/features/graphics/post-processing/occlusion.glsl';
import blur from '../../../../glsl/features/graphics/post-processing/ssao-blur.glsl';
import search from '../../../../glsl/features/graphics/post-processing/ssao.glsl';
import { sceneOf, sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { integerRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import type { ShaderChunk } from '../../../resources/shader-chunk.js';
import { Texture } from '../../../resources/texture.js';
import { Effect, EFFECT_OPTIONS, samplesFor } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { depthShading } from '../pipeline/mesh-shading.js';
import type { RenderFrame } from '../pipeline/render-frame.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';

/** The radius, strength and sample count of an {@link Ssao} effect. */
export type SsaoOptions = EffectOptions & Partial<Pick<Ssao, 'radius' | 'intensity' | 'samples'>>;

const SSAO_OPTIONS = [...EFFECT_OPTIONS, 'intensity', 'radius', 'samples'] as const;

const CHUNK: ShaderChunk = { fragment, textures: ['uOcclusion'] };
const OCCLUSION = /* @__PURE__ */ defineScreenShader({ name: 'SSAO', fragment: search });
const BLUR = /* @__PURE__ */ defineScreenShader({ name: 'SSAO blur', fragment: blur });

/** Makes a scene's meshes sample the occlusion texture, even while SSAO is off, so that toggling recompiles nothing. */
class SsaoFeature {
  constructor(owner: Owner) {
    const { world } = sceneStateOf(owner, 'Ssao');
    const white = new Texture({ width: 1, height: 1, pixels: new Uint8Array(4).fill(255) }, { mipmaps: false });
    const unoccluded = world.cache.texture(white, false, world.disposers);
    world.setFeature(
      {
        chunk: CHUNK,
        prepare: ({ inputs }) => {
          inputs.uOcclusion = unoccluded;
        },
      },
      true,
    );
  }
}

function renderOcclusion(frame: RenderFrame, { radius, intensity, samples }: Ssao): void {
  const prepass = frame.target({ formats: [], depth: true });
  const [depths] = prepass.textures;
  frame.drawTo(prepass).drawMeshes('opaque', depthShading);
  const bytes = { formats: ['rgba8'] } as const;
  const uColor = frame.run(OCCLUSION, { depths, radius, intensity, samples: samplesFor(frame, samples) }, bytes);
  frame.view.inputs.uOcclusion = frame.run(BLUR, { uColor, depths, radius }, bytes);
}

/**
 * Screen-space ambient occlusion (SSAO), which darkens creases and corners. It dims the scene's `ambient` light and the
 * light of a sky, but not direct light. The effect is off while the `effectSamples` quality setting is 0.
 *
 * @example
 * ```ts
 * new Ssao(this, { radius: 1 });
 * ```
 */
export class Ssao extends Effect {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = SSAO_OPTIONS;

  /** The distance within which surfaces occlude each other, in meters. 0.001 or more. @defaultValue 0.5 */
  declare radius: number;
  /** Multiplies the darkening. 0 or more. @defaultValue 1 */
  declare intensity: number;
  /** The samples per pixel, from 4 to 128, before the `effectSamples` quality setting scales them. @defaultValue 16 */
  declare samples: number;

  /**
   * Adds ambient occlusion to the owner's scene. The first `Ssao` of a scene recompiles the scene's shaders.
   *
   * @param owner - The scene, or an object in the scene. The effect is destroyed with its owner.
   * @param options - The initial values of the effect's properties.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range, or the camera is in another scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: SsaoOptions = {}) {
    checkConstructorOptions(new.target, options, SSAO_OPTIONS, owner);
    const settings = new ValidatedProperties(
      'an Ssao',
      { radius: numberRule(0.5, 1e-3), intensity: numberRule(1), samples: integerRule(16, 4, 128) },
      options,
    );
    super(owner, options, { order: 0, isExpensive: true, beforeScene: (frame) => renderOcclusion(frame, this) });
    settings.defineOn(this);
    sceneOf(owner).use(SsaoFeature);
  }
}
