import { emscriptenPlugin } from './emscripten.mjs';
import { glslPlugin } from './glsl.mjs';
import { trimPlugin } from './trim.mjs';
import { workerPlugin } from './worker.mjs';

/** What any build of lib/ needs. */
export const LIB_PLUGINS = [workerPlugin, glslPlugin, trimPlugin, emscriptenPlugin];
