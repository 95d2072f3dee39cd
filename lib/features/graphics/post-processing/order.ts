/** Where each effect comes: what a lens does, while light is still linear and unbounded, and then what film does. */
export const ORDER = {
  motionBlur: 10,
  depthOfField: 20,
  bloom: 30,
  vignette: 50,
  toneMapping: 60,
  colorGrading: 70,
  fxaa: 80,
};
