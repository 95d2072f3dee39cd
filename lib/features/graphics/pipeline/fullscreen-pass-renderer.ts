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
import { holdsColor } from '../../../render/buffers/material-table.js';
import { describeProgram } from '../../../render/programs/mesh-program.js';
import type { PassProgramKey } from '../../../render/programs/mesh-program.js';
import { linkBoth } from '../../../render/programs/programs.js';
import type { RenderWorld } from '../../../render/render-world.js';
import { suffixIdentifiers } from '../../../render/programs/shader-text.js';
import type { View } from '../../../render/view.js';
import type { ScreenInputs, ScreenShader } from './screen-shader.js';

/** One of the shaders of a pass. Each is given the colour that the one before returned. */
export type Step = readonly [shader: ScreenShader, inputs: ScreenInputs];

export interface FullscreenProgram {
  /** What the first step is given. */
  readonly picture?: GpuTexture;
  /** Whether the result is light, to be encoded as its target wants, and not just numbers. */
  readonly shown?: boolean;
  /** Whether it is mixed with what is there, by its alpha. */
  readonly over?: boolean;
  /** The share of the viewport, at its foot, to leave as it is. */
  readonly spared?: number;
}

const UNLIT: PassProgramKey = { chunks: [] };
const FLAT: DrawState = { topology: 'triangles', blend: false, depth: 'off', cullBack: false, clockwise: false };
const OVER: DrawState = { topology: 'triangles', blend: true, depth: 'off', cullBack: false, clockwise: false };
const DEEP: DrawState = { topology: 'triangles', blend: false, depth: 'write', cullBack: false, clockwise: false };

/** Joins shaders into one. Each one's names end in its place, and a device has only `vec4` uniforms, so each is copied out. */
function fuse(shaders: readonly ScreenShader[], shading: PassProgramKey, pictured: boolean): ProgramDescriptor {
  const [textures, uniforms, texts, calls]: string[][] = [['uPicture'], [], [prelude], []];
  shaders.forEach(({ parts }, i) => {
    for (const name of parts.samplers) {
      textures.push(`${name}_${i}`);
      texts.push(`uniform sampler2D ${name}_${i};`);
    }
    for (const [name, type] of parts.uniforms) {
      uniforms.push(`u_${name}_${i}`);
      texts.push(`uniform vec4 u_${name}_${i}; ${type} ${name}_${i};`);
      calls.push(`${name}_${i} = ${type}(u_${name}_${i});`);
    }
    texts.push(
      '#line 1 1',
      suffixIdentifiers(
        parts.source,
        parts.globals.filter((name) => !name.endsWith('_')),
        `_${i}`,
      ),
    );
    calls.push(`color_ = apply_${i}(color_);`);
  });
  const start = pictured ? 'textureLod(uPicture, vUv, 0.0)' : 'vec4(0.0)';
  const fragment = [...texts, `void main() { vec4 color_ = ${start}; ${calls.join(' ')} finish_(color_); }`].join('\n');
  const name = shaders.map((shader) => shader.name).join(' + ') || 'copy';
  const renderer = { name, layout: {}, shaders: { vertex: '', fragment, lit: shading !== UNLIT, maps: [] } };
  const recipe = {
    renderer,
    chunks: [{ textures, uniforms }],
    defines: ['SCREEN', `PICTURED ${+pictured}`],
    maps: [],
    casts: false,
  };
  return { ...describeProgram(recipe, shading), vertex, attributes: [] };
}

/** Draws screen shaders over the pass under way. What it has linked and uploaded stays until it is released. */
export class FullscreenPassRenderer {
  readonly #world: RenderWorld;
  readonly #holdings: Disposers = [];
  readonly #calls = new Map<string, DrawCall>();
  readonly #textures = new Map<string, GpuTexture>();

  constructor(world: RenderWorld) {
    this.#world = world;
  }

  /** Makes their program, if it has not been made. */
  ready(shaders: readonly ScreenShader[], pictured: boolean): DrawCall {
    const { cache } = this.#world;
    const lit = shaders.some(({ parts }) => parts.lit);
    const shading = lit ? this.#world.config.current.shading : UNLIT;
    const key = cache.keyOf([...shaders, shading]) + pictured;
    let call = this.#calls.get(key);
    if (!call) {
      const program = linkBoth(cache, shaders, shading, (each) => fuse(shaders, each, pictured), this.#holdings);
      const uniforms = (program.uniforms ?? []).map(() => new Float32Array(4));
      call = {
        program,
        state: lit ? DEEP : FLAT,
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

  draw(view: View, steps: readonly Step[], { picture, shown, over, spared = 0 }: FullscreenProgram = {}): void {
    const call = this.ready(
      steps.map(([shader]) => shader),
      !!picture,
    );
    const own: Record<string, GpuTexture> = picture ? { uPicture: picture } : {};
    let next = 0;
    call.uniforms[next++].set([shown ? 1 : 0, over ? 1 : 0, spared]);
    steps.forEach(([{ name: title, parts }, inputs], i) => {
      const what = (name: string): string =>
        `The input ${formatValue(name)} of the screen shader ${formatValue(title)}`;
      for (const name of parts.samplers) own[`${name}_${i}`] = this.#toTexture(name, inputs[name], what);
      for (const [name, , size] of parts.uniforms) {
        const given = inputs[name] as number | boolean | string | ArrayLike<number>;
        const value = typeof given === 'string' && size > 2 ? toLinear(what(name), given) : given;
        const numbers = typeof value === 'object' ? value : [typeof value === 'boolean' ? +value : (value as number)];
        // A colour has an alpha that a vec3 can do without.
        if (numbers?.length !== size && !(size === 3 && numbers?.length === 4))
          throw badArgument(what(name), size === 1 ? 'a number' : `${size} numbers`, value);
        const slot = call.uniforms[next++];
        for (let k = 0; k < size; k++)
          slot[k] = Number.isFinite(numbers[k]) ? numbers[k] : finite(what(name), numbers[k]);
      }
    });
    const { device, linking } = this.#world.cache;
    // A pass that was skipped would leave a hole in the frame, so it waits for its program if it has to.
    if (linking.mode === 'dry-run') return;
    bindInputs(call, view.bind(), own);
    device.draw(over ? { ...call, state: OVER } : call);
  }

  release(): void {
    disposeAll(this.#holdings);
    this.#calls.clear();
    this.#textures.clear();
  }

  #toTexture(name: string, value: ScreenInputs[string], what: (name: string) => string): GpuTexture {
    if ((value as GpuTexture | undefined)?.kind === 'texture') return value as GpuTexture;
    if (!(value instanceof Texture)) throw badArgument(what(name), "a Texture, or one of a target's", value);
    const { cache } = this.#world;
    const key = cache.keyOf([value]) + holdsColor(name);
    if (!this.#textures.has(key)) this.#textures.set(key, cache.texture(value, holdsColor(name), this.#holdings));
    return this.#textures.get(key) as GpuTexture;
  }
}
