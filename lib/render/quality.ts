/** Graphics quality settings, which trade detail for GPU time. docs/quality.md lists the presets. */
export interface QualitySettings {
  /**
   * The width of one cascade of a directional light's shadow map, in texels: a power of two from 256 to 4,096. Each
   * face of a point or spot light's shadow is half as wide.
   */
  shadowSize: number;
  /** The number of cascades in a directional light's shadow map, from 1 to 4. */
  shadowCascades: number;
  /** The width of a shadow's soft edge, in texels, from 1 to 7. */
  shadowBlur: number;
  /**
   * The maximum number of point and spot lights that cast shadows at once, from 0 to 8. The nearest lights with shadows
   * turned on are chosen.
   */
  lampShadows: number;
  /** The maximum number of anisotropic filtering samples, from 1 (off) to 16. It keeps textures sharp at a slant. */
  anisotropy: number;
  /** Whether the color buffer that post-processing effects read may have multisample antialiasing (MSAA). */
  msaa: boolean;
  /**
   * A multiplier for the sample counts of ambient occlusion, depth of field and motion blur, from 0 to 4. At 0, those
   * three effects are off.
   */
  effectSamples: number;
  /**
   * How far an automatic level of detail may differ from the full mesh, in pixels, from 0 to 16. At 0, every mesh is
   * drawn at full detail.
   *
   * @defaultValue 1
   */
  lodError?: number;
  /** Whether meshes that are hidden behind other meshes are skipped. It never changes the image. @defaultValue `true` */
  occlusionCulling?: boolean;
}

export const MAX_PUNCTUAL_SHADOWS = 8;

/** The initial values of the settings that a preset changes. */
export const DEFAULT_PRESET: Readonly<QualitySettings> = {
  shadowSize: 1024,
  shadowCascades: 4,
  shadowBlur: 3,
  lampShadows: 4,
  anisotropy: 1,
  msaa: true,
  effectSamples: 1,
};

export const DEFAULT_QUALITY: Readonly<Required<QualitySettings>> = /* @__PURE__ */ Object.assign(
  { lodError: 1, occlusionCulling: true },
  DEFAULT_PRESET,
);
