import backdrop from '../../../../glsl/features/graphics/pipeline/backdrop.glsl';
import { integer, oneOf } from '../../../core/checks.js';
import { badArgument, ProsceniumError } from '../../../core/errors.js';
import type { GpuTarget, GpuTexture, StoreOp } from '../../../gpu/device.js';
import type { Rgba } from '../../../core/math/color.js';
import { checkOptions } from '../../../core/options.js';
import type { QualitySettings } from '../../../render/quality.js';
import type { RenderWorld } from '../../../render/render-world.js';
import { clearingPass, isLinear } from '../../../render/view.js';
import type { RenderOutput, View } from '../../../render/view.js';
import { MESH_KIND_FILTERS, transmits } from './mesh-kinds.js';
import type { FilteredShadingCache, MeshKind } from './mesh-kinds.js';
import type { MeshShading } from './mesh-shading.js';
import type { FullscreenPassRenderer, PassStep } from './fullscreen-pass-renderer.js';
import { colorInputOf, defineScreenShader } from './screen-shader.js';
import type { ScreenInputs, ScreenShader } from './screen-shader.js';
import { TARGET_OPTIONS } from './target-pool.js';
import type { TargetFormat, TargetOptions, TargetPool } from './target-pool.js';

/** The resources that a scene's frames share. */
export interface FrameResources {
  readonly world: RenderWorld;
  readonly pool: TargetPool;
  readonly passRenderer: FullscreenPassRenderer;
  readonly shadings: FilteredShadingCache;
}

export const BACKDROP = /* @__PURE__ */ defineScreenShader({ name: 'backdrop', fragment: backdrop });
const TRANSPARENT: Rgba = [0, 0, 0, 0];

function checkShader(shader: ScreenShader): ScreenShader {
  if (shader?.parts?.source === undefined)
    throw badArgument('A screen shader', 'the result of defineScreenShader()', shader);
  return shader;
}

/**
 * One camera's frame while it is being rendered. A {@link RenderPipeline} or a {@link ShaderEffect} uses it to get
 * render targets and to run passes. It is valid only during the call that receives it.
 */
export class RenderFrame {
  /** The width of the camera's viewport, in pixels. */
  readonly width: number;
  /** The height of the camera's viewport, in pixels. */
  readonly height: number;
  /** The number of rendered pixels per CSS pixel. */
  readonly pixelRatio: number;
  /** The quality settings that this frame is rendered with. */
  readonly quality: Readonly<QualitySettings>;
  /** @internal */
  readonly view: View;

  readonly #resources: FrameResources;
  readonly #output: RenderOutput;
  readonly #background: Readonly<Rgba> | undefined;
  /** The scene's offscreen target, unless it is drawn straight to the output, and the result of the effects so far. */
  #sceneTarget: GpuTarget | undefined;
  #color: GpuTarget | undefined;
  /** The effects that have yet to be drawn, which can all share one pass. */
  readonly #steps: PassStep[] = [];
  /** The targets that have been cleared, and the target of the current pass. `null` stands for the scene's target. */
  readonly #cleared = new Set<GpuTarget | null>();
  #currentTarget: GpuTarget | null | undefined;

  /** @internal */
  constructor(resources: FrameResources, view: View, output: RenderOutput, background: Readonly<Rgba> | undefined) {
    const [x, y, viewportWidth, viewportHeight] = view.camera.viewport ?? [0, 0, 1, 1];
    const { width, height } = output.target?.textures[0] ?? output;
    this.width = Math.round((x + viewportWidth) * width) - Math.round(x * width) || 1;
    this.height = Math.round((y + viewportHeight) * height) - Math.round(y * height) || 1;
    this.pixelRatio = output.pixelRatio;
    this.quality = resources.world.cache.quality;
    this.view = view;
    this.#resources = resources;
    this.#output = output;
    this.#background = background;
  }

  /**
   * For an effect: the linear color buffer, as the previous effects left it. Reading it ends their shared pass.
   *
   * @throws {@link ProsceniumError} `bad-argument` if the scene is being rendered straight to its output.
   */
  get color(): GpuTexture {
    const last = this.#color ?? this.#requireOffscreen('color');
    if (this.#steps.length === 0) {
      this.endPass();
      return last.textures[0];
    }
    this.#color = this.target();
    this.#runPass(this.#color, this.#steps.splice(0), last.textures[0]);
    if (last !== this.#sceneTarget) this.#resources.pool.recycle(last);
    return this.#color.textures[0];
  }

  /** @deprecated Use {@link RenderFrame.color}. */
  get picture(): GpuTexture {
    return this.color;
  }

  /**
   * For an effect: the scene's depth texture, for a screen shader's `depthAt` function. It holds the depth of the
   * opaque meshes.
   *
   * @throws {@link ProsceniumError} `bad-argument` if the scene is being rendered straight to its output.
   */
  get depth(): GpuTexture {
    return this.#requireOffscreen('depth').textures[1];
  }

  /** @internal Whether a transmissive mesh is in view. */
  get hasTransmissiveMeshes(): boolean {
    const { materialKeys } = this.#resources.world.programs;
    const { calls } = this.view.drawList;
    return calls.all.some((call, i) => i < calls.length && transmits(materialKeys[call.batch.programIndex]));
  }

  /**
   * Returns a temporary render target from a pool. It is valid until this frame is finished, and needs no release.
   *
   * @param options - The target's formats, size and depth buffer.
   * @returns The target. Its `textures` are one color texture for each format, followed by the depth texture if there
   *   is one.
   * @throws {@link ProsceniumError} `bad-argument` if the size, a format or the number of formats is invalid.
   */
  target(options: TargetOptions = {}): GpuTarget {
    checkOptions('RenderFrame.target', options, TARGET_OPTIONS);
    const { formats = ['hdr'], depth = false, mipmaps = false, antialias = false } = options;
    const maxSize = this.#resources.world.cache.device.maxTextureSize;
    const side = (name: 'width' | 'height'): number =>
      integer(`A target's ${name}`, options[name] ?? this[name], 1, maxSize);
    integer("The number of a target's formats", formats.length, depth && !antialias ? 0 : 1, antialias ? 1 : 4);
    for (const format of formats) oneOf<TargetFormat>("A target's format", format, ['hdr', 'rgba8', 'srgba8']);
    return this.#resources.pool.acquire({
      formats,
      width: side('width'),
      height: side('height'),
      depth,
      mipmaps,
      antialias,
    });
  }

  /**
   * Starts a pass that renders to a target. The first pass to each target clears it.
   *
   * @param target - A target from {@link RenderFrame.target}. If omitted, the pass renders to the scene's color
   *   buffer.
   * @returns This frame, for chaining.
   */
  drawTo(target?: GpuTarget): this {
    const key = target ?? null;
    if (this.#currentTarget === key) return this;
    const needsClear = !this.#cleared.has(key);
    const offscreenTarget = target ?? this.#sceneTarget;
    const clear = target ? TRANSPARENT : (this.#background ?? (offscreenTarget && TRANSPARENT));
    this.endPass();
    const destination = offscreenTarget ?? this.#output.target;
    const viewport = offscreenTarget ? undefined : this.view.camera.viewport;
    this.view.begin(needsClear ? clearingPass(destination, viewport, clear) : { target: destination, viewport });
    this.#currentTarget = key;
    this.#cleared.add(key);
    return this;
  }

  /**
   * Draws the visible meshes of one kind in the current pass, culled, batched and sorted. If no pass is open, it starts
   * a pass to the scene's color buffer.
   *
   * @param kind - Which meshes to draw.
   * @param shading - {@link depthShading}, or a shading from {@link defineMeshShading}. If omitted, the meshes are
   *   lit.
   * @returns This frame, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the kind or the shading is invalid.
   */
  drawMeshes(kind: MeshKind, shading?: MeshShading): this {
    const { world, shadings } = this.#resources;
    oneOf('A kind of mesh', kind, Object.keys(MESH_KIND_FILTERS));
    if (shading && !shading.shading) throw badArgument('A mesh shading', 'the result of defineMeshShading()', shading);
    if (kind === 'transmissive' && !shading && this.hasTransmissiveMeshes) this.#captureBackdrop();
    this.#resume().submit(shadings.of(shading?.shading ?? world.config.current.passKey, kind), kind === 'blended');
    return this;
  }

  /**
   * Draws the scene's sky or skybox, if it has one, in the pixels that nothing else has covered.
   *
   * @returns This frame, for chaining.
   */
  drawSky(): this {
    this.#resume().drawBackground();
    return this;
  }

  /**
   * Draws a full-screen shader in the current pass.
   *
   * @param shader - A shader from {@link defineScreenShader}.
   * @param inputs - A value for each of the shader's uniforms. A texture named `uColor` supplies the shader's `color`
   *   argument.
   * @returns This frame, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the shader is invalid, or an input is missing or has the wrong
   *   type.
   */
  drawScreen(shader: ScreenShader, inputs: ScreenInputs = {}): this {
    const view = this.#resume();
    const input = colorInputOf(checkShader(shader), inputs);
    this.#resources.passRenderer.draw(view, [[shader, inputs]], {
      input,
      encode: this.#currentTarget === null,
    });
    return this;
  }

  /**
   * Draws a full-screen shader to a new temporary target, in a separate pass.
   *
   * @param shader - A shader from {@link defineScreenShader}.
   * @param inputs - A value for each of the shader's uniforms. A texture named `uColor` supplies the shader's `color`
   *   argument.
   * @param options - The format and size of the new target.
   * @returns The target's first texture, which is valid until this frame is finished.
   * @throws {@link ProsceniumError} `bad-argument` if the shader or the target's options are invalid, or an input is
   *   missing or has the wrong type.
   */
  run(shader: ScreenShader, inputs: ScreenInputs = {}, options?: TargetOptions): GpuTexture {
    const target = this.target(options);
    this.#runPass(target, [[checkShader(shader), inputs]], colorInputOf(shader, inputs));
    return target.textures[0];
  }

  /**
   * @internal Draws the scene to a texture, which is linear with `hdr` and otherwise encoded like the output. Depth is
   * a texture, which has to be resolved, only with `readsDepth`.
   */
  renderOffscreen({ hdr, antialias, readsDepth }: { hdr: boolean; antialias: boolean; readsDepth: boolean }): void {
    const ldrFormat = isLinear(this.#output.target) ? 'srgba8' : 'rgba8';
    const format = hdr ? 'hdr' : ldrFormat;
    const { width, height } = this;
    const depth = { depth: readsDepth, depthBuffer: !readsDepth };
    this.#sceneTarget = this.#resources.pool.acquire({
      formats: [format],
      width,
      height,
      ...depth,
      mipmaps: false,
      antialias,
    });
  }

  /** @internal Whether the scene is drawn to a texture, and not straight to the output. */
  get isOffscreen(): boolean {
    return this.#sceneTarget !== undefined;
  }

  /** @internal */
  addStep(shader: ScreenShader, inputs: ScreenInputs): void {
    if (shader.parts.readsNeighbors) void this.color;
    this.#steps.push([shader, inputs]);
  }

  /** @internal Ends the scene's pass, clearing its color buffer if no pass has drawn to it. */
  endScene(storeOp: StoreOp): void {
    if (!this.#cleared.has(null)) this.drawTo();
    this.endPass(this.#currentTarget === null ? storeOp : 'store');
  }

  /** @internal Draws the color buffer to the output, through the remaining effects. */
  present(storeOp: StoreOp): void {
    const last = this.#color ?? this.#sceneTarget;
    if (!last) return;
    this.endPass();
    this.view.begin({ target: this.#output.target, viewport: this.view.camera.viewport });
    this.#currentTarget = null;
    const options = { input: last.textures[0], encode: isLinear(last), blend: !this.#background };
    this.#resources.passRenderer.draw(this.view, this.#steps, options);
    this.endPass(storeOp);
  }

  /** @internal */
  endPass(storeOp?: StoreOp): void {
    if (this.#currentTarget !== undefined) this.view.end(storeOp);
    this.#currentTarget = undefined;
  }

  #resume(): View {
    return (this.#currentTarget === undefined ? this.drawTo() : this).view;
  }

  #runPass(target: GpuTarget, steps: readonly PassStep[], input: GpuTexture | undefined): void {
    this.endPass();
    this.view.begin({ target, overwrites: true });
    this.#currentTarget = target;
    this.#cleared.add(target);
    this.#resources.passRenderer.draw(this.view, steps, { input });
    this.endPass();
  }

  #captureBackdrop(): void {
    const currentTarget = this.#currentTarget ?? undefined;
    const source = currentTarget ?? this.#sceneTarget!;
    const inputs = { uColor: source.textures[0], encoded: !isLinear(source) };
    this.view.inputs.uBackdrop = this.run(BACKDROP, inputs, { mipmaps: true });
    this.drawTo(currentTarget);
  }

  #requireOffscreen(what: string): GpuTarget {
    if (this.#sceneTarget) return this.#sceneTarget;
    throw new ProsceniumError(
      'bad-argument',
      `frame.${what} is available only to effects. In a pipeline, draw to frame.target() and read its textures.`,
    );
  }
}
