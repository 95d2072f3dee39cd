import { bundleLibrary } from '../library.mjs';
import { oncePerRun } from './once.mjs';

/** Unit specs need only the engine itself. */
export default function setUpUnit(runConfig) {
  return oncePerRun(runConfig, 'unit', bundleLibrary);
}
