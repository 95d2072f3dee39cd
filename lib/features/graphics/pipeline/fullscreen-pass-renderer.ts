import prelude from '../../../../glsl/features/graphics/pipeline/screen.glsl';
import vertex from '../../../../glsl/features/graphics/pipeline/screen.vert.glsl';
import { finite } from '../../../core/checks.js';
import { badArgument, formatValue } from '../../../core/errors.js';
import type { DrawCall, DrawState, GpuTexture, ProgramDescriptor } from '../../../gpu/device.js';
import { toLinear } from '../../../core/math/color.js';
import { Texture } from '../../../resources/texture.js';
import { bindInputs } from '../../../render/batching/draw-calls.js';
import { disposeAll } from '../../../render/gpu-cache.js';
import type { Disposers } from '../../../render/gpu-cache.js';
import { isColorMap } from '../../../render/buffers/material-table.js';
import { describeProgram } from '../../../render/programs/mesh-program.js';
import type { PassProgramKey } from '../../../render/programs/mesh-program.js';
import type { RenderWorld } from '../../../render/render-world.js';
import { suffixIdentifiers } from '../../../render/programs/shader-text.js';
import type { View } from '../../../render/view.js';
import type { ScreenInputs, ScreenShader } from './screen-shader.js';

/** One shader of a pass. Each shader receives the color that the previous shader returned. */
export type PassStep = readonly [shader: ScreenShader, inputs: ScreenInputs];

export interface FullscreenPassOptions {
  /** The input color of the first step. */
  readonly input?: GpuTexture;
  /** Whether the result is a color to be encoded for its target, rather than raw data. */
  readonly encode?: boolean;
  /** Whether the result is alpha blended over the target. */
  readonly blend?: boolean;
  /** The fraction of the viewport, from the bottom, to leave untouched. */
  readonly skipBottom?: number;
}

const UNLIT: PassProgramKey = { chunks: [] };
const NO_DEPTH_STATE: DrawState = {
  topology: 'triangles',
  blend: false,
  depth: 'off',
  cullBack: false,
  clockwise: false,
};
const BLEND_STATE: DrawState = { topology: 'triangles', blend: true, depth: 'off', cullBack: false, clockwise: false };
const DEPTH_STATE: DrawState = {
  topology: 'triangles',
  blend: false,
  depth: 'write',
  cullBack: false,
  clockwise: false,
};

/**
 * Merges shaders into one program. Each shader's globals get its index as a suffix. A device has only `vec4` uniforms,
 * so each uniform is copied to a variable of its declared type.
 */
function mergeShaders(shaders: readonly ScreenShader[], passKey: PassProgramKey, hasInput: boolean): ProgramDescriptor {
  const textures = ['uInput_'];
  const uniforms: string[] = [];
  const sources = [prelude];
  const calls: string[] = [];
  shaders.forEach(({ parts }, i) => {
    for (const name of parts.samplers) {
      textures.push(`${name}_${i}`);
      sources.push(`uniform sampler2D ${name}_${i};`);
    }
    for (const [name, type] of parts.uniforms) {
      uniforms.push(`u_${name}_${i}`);
      sources.push(`uniform vec4 u_${name}_${i}; ${type} ${name}_${i};`);
      calls.push(`${name}_${i} = ${type}(u_${name}_${i});`);
    }
    sources.push(
      '#line 1 1',
      suffixIdentifiers(
        parts.source,
        parts.globals.filter((name) => !name.endsWith('_')),
        `_${i}`,
      ),
    );
    calls.push(`color_ = apply_${i}(color_);`);
  });
  const start = hasInput ? 'textureLod(uInput_, vUv, 0.0)' : 'vec4(0.0)';
  const fragment = [...sources, `void main() { vec4 color_ = ${start}; ${calls.join(' ')} finish_(color_); }`].join(
    '\n',
  );
  const name = shaders.map((shader) => shader.name).join(' + ') || 'copy';
  const renderer = { name, layout: {}, shaders: { vertex: '', fragment, lit: passKey !== UNLIT, maps: [] } };
  const materialKey = {
    renderer,
    chunks: [{ textures, uniforms }],
    defines: ['SCREEN', `HAS_INPUT ${Number(hasInput)}`],
    maps: [],
    casts: false,
  };
  return { ...describeProgram(materialKey, passKey), vertex, attributes: [] };
}

/** Draws screen shaders in the current pass. It keeps its programs and textures until it is released. */
export class FullscreenPassRenderer {
  readonly #world: RenderWorld;
  readonly #disposers: Disposers = [];
  readonly #calls = new Map<string, DrawCall>();
  readonly #textures = new Map<string, GpuTexture>();

  constructor(world: RenderWorld) {
    this.#world = world;
  }

  /** Returns the draw call for a list of shaders, creating its program on first use. */
  prepare(shaders: readonly ScreenShader[], hasInput: boolean): DrawCall {
    const { cache } = this.#world;
    const lit = shaders.some(({ parts }) => parts.lit);
    const passKey = lit ? this.#world.config.current.passKey : UNLIT;
    const key = cache.keyOf([...shaders, passKey]) + hasInput;
    let call = this.#calls.get(key);
    if (!call) {
      const descriptor = mergeShaders(shaders, passKey, hasInput);
      const program = cache.program([...shaders, ...passKey.chunks], descriptor, this.#disposers);
      const uniforms = (program.uniforms ?? []).map(() => new Float32Array(4));
      call = {
        program,
        state: lit ? DEPTH_STATE : NO_DEPTH_STATE,
        textures: [],
        blocks: [],
        uniforms,
        first: 0,
        count: 3,
        instances: 1,
      };
      this.#calls.set(key, call);
    }
    return call;
  }

  draw(
    view: View,
    steps: readonly PassStep[],
    { input, encode, blend, skipBottom = 0 }: FullscreenPassOptions = {},
  ): void {
    const call = this.prepare(
      steps.map(([shader]) => shader),
      !!input,
    );
    const textures: Record<string, GpuTexture> = input ? { uInput_: input } : {};
    let next = 0;
    call.uniforms[next++].set([encode ? 1 : 0, blend ? 1 : 0, skipBottom]);
    steps.forEach(([{ name: title, parts }, inputs], i) => {
      const what = (name: string): string =>
        `The input ${formatValue(name)} of the screen shader ${formatValue(title)}`;
      for (const name of parts.samplers) textures[`${name}_${i}`] = this.#toTexture(name, inputs[name], what);
      for (const [name, , size] of parts.uniforms) {
        const given = inputs[name] as number | boolean | string | ArrayLike<number>;
        const value = typeof given === 'string' && size > 2 ? toLinear(what(name), given) : given;
        const scalar = typeof value === 'boolean' ? Number(value) : (value as number);
        const numbers = typeof value === 'object' ? value : [scalar];
        // A color may be passed to a vec3, which ignores its alpha.
        if (numbers?.length !== size && !(size === 3 && numbers?.length === 4))
          throw badArgument(what(name), size === 1 ? 'a number' : `${size} numbers`, value);
        const slot = call.uniforms[next++];
        for (let k = 0; k < size; k++)
          slot[k] = Number.isFinite(numbers[k]) ? numbers[k] : finite(what(name), numbers[k]);
      }
    });
    const { device, linking } = this.#world.cache;
    // Skipping a pass would leave a hole in the frame, so the pass waits for its program to compile if necessary.
    if (linking.mode === 'dry-run') return;
    bindInputs(call, view.bind(), textures);
    device.draw(blend ? { ...call, state: BLEND_STATE } : call);
  }

  release(): void {
    disposeAll(this.#disposers);
    this.#calls.clear();
    this.#textures.clear();
  }

  #toTexture(name: string, value: ScreenInputs[string], what: (name: string) => string): GpuTexture {
    if ((value as GpuTexture | undefined)?.kind === 'texture') return value as GpuTexture;
    if (!(value instanceof Texture)) throw badArgument(what(name), "a Texture or a render target's texture", value);
    const { cache } = this.#world;
    const key = cache.keyOf([value]) + isColorMap(name);
    if (!this.#textures.has(key)) this.#textures.set(key, cache.texture(value, isColorMap(name), this.#disposers));
    return this.#textures.get(key) as GpuTexture;
  }
}
