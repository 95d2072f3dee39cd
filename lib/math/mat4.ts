// The package carries just these. Given gl-matrix's own `mat4`, a game's bundler would keep all of it.
export {
  fromQuat,
  fromRotationTranslationScale,
  getRotation,
  identity,
  invert,
  multiply,
  ortho,
  perspective,
} from 'gl-matrix/mat4';
