/** The order of the built-in effects: lens effects first, in linear HDR color, and then tone mapping and grading. */
export const ORDER = {
  motionBlur: 10,
  depthOfField: 20,
  bloom: 30,
  vignette: 50,
  toneMapping: 60,
  colorGrading: 70,
  fxaa: 80,
};
