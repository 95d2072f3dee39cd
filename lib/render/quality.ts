/** Graphics quality settings, which trade detail for GPU time. docs/quality.md lists the limits and the presets. */
export interface QualitySettings {
  /** The width in texels of one directional shadow cascade. A point or spot light's shadow uses half that per face. */
  shadowSize: number;
  shadowCascades: number;
  /** The width in texels of a shadow's soft edge. */
  shadowBlur: number;
  /** The maximum number of point and spot light shadows. The nearest lights that request shadows get them. */
  lampShadows: number;
  /** The maximum number of anisotropic filtering samples, for textures seen at a grazing angle. */
  anisotropy: number;
  /** Whether the color buffer that post-processing effects read may be multisampled. */
  msaa: boolean;
  /** Scales the sample counts of ambient occlusion, depth of field and motion blur. At 0, those three are off. */
  effectSamples: number;
}

export const MAX_PUNCTUAL_SHADOWS = 8;

export const DEFAULT_QUALITY: Readonly<QualitySettings> = {
  shadowSize: 1024,
  shadowCascades: 4,
  shadowBlur: 3,
  lampShadows: 4,
  anisotropy: 1,
  msaa: true,
  effectSamples: 1,
};
