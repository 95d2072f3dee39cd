// The package carries just these. Given gl-matrix's own `mat4`, a game's bundler would keep all of it.
export { fromRotationTranslationScale, getRotation, invert, multiply } from 'gl-matrix/mat4';
