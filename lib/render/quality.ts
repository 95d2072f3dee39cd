/** How much a GPU is asked to do. docs/quality.md gives the limits and the presets. */
export interface QualitySettings {
  /** The texels across one of the sun's cascades. A lamp's shadow has half as many across each side. */
  shadowSize: number;
  shadowCascades: number;
  /** The texels across a shadow's soft edge. */
  shadowBlur: number;
  /** How many of the nearest lamps that ask for shadows have them. */
  lampShadows: number;
  /** The most samples that a texture takes when it is seen at a slant. */
  anisotropy: number;
  /** Whether a picture that is drawn for effects may be multisampled. */
  msaa: boolean;
  /** Multiplies the samples of ambient occlusion, depth of field and motion blur. At 0 those three are off. */
  effectSamples: number;
}

export const MAX_LAMP_SHADOWS = 8;

export const DEFAULT_QUALITY: Readonly<QualitySettings> = {
  shadowSize: 1024,
  shadowCascades: 4,
  shadowBlur: 3,
  lampShadows: 4,
  anisotropy: 1,
  msaa: true,
  effectSamples: 1,
};
