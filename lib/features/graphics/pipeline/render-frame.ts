import backdrop from '../../../../glsl/features/graphics/pipeline/backdrop.glsl';
import { integer, oneOf } from '../../../core/checks.js';
import { badArgument, ProsceniumError } from '../../../core/errors.js';
import type { GpuTarget, GpuTexture, StoreOp } from '../../../gpu/device.js';
import type { Rgba } from '../../../core/math/color.js';
import type { QualitySettings } from '../../../render/quality.js';
import type { RenderWorld } from '../../../render/render-world.js';
import { clearingPass, isLinear } from '../../../render/view.js';
import type { RenderOutput, View } from '../../../render/view.js';
import { KINDS, transmits } from './mesh-kinds.js';
import type { FilteredShadingCache, MeshKind } from './mesh-kinds.js';
import type { MeshShading } from './mesh-shading.js';
import type { FullscreenPassRenderer, Step } from './fullscreen-pass-renderer.js';
import { defineScreenShader } from './screen-shader.js';
import type { ScreenInputs, ScreenShader } from './screen-shader.js';
import type { TargetFormat, TargetOptions, TargetPool } from './target-pool.js';

/** What a scene's frames share. */
export interface FrameResources {
  readonly world: RenderWorld;
  readonly pool: TargetPool;
  readonly painter: FullscreenPassRenderer;
  readonly shadings: FilteredShadingCache;
}

export const BACKDROP = /* @__PURE__ */ defineScreenShader({ name: 'backdrop', fragment: backdrop });
const NOTHING: Rgba = [0, 0, 0, 0];

function checkShader(shader: ScreenShader): ScreenShader {
  if (shader?.parts?.source === undefined)
    throw badArgument('A screen shader', 'one from defineScreenShader()', shader);
  return shader;
}

/** One camera's picture while it is being drawn, as a `RenderPipeline` or an `Effect` is given it. Keep nothing of it. */
export class RenderFrame {
  /** Of the camera's viewport, in pixels. */
  readonly width: number;
  readonly height: number;
  /** How many of those make a CSS pixel. */
  readonly pixelRatio: number;
  readonly quality: Readonly<QualitySettings>;
  /** @internal */
  readonly view: View;

  readonly #shop: FrameResources;
  readonly #output: RenderOutput;
  readonly #background: Readonly<Rgba> | undefined;
  /** Where the scene is drawn, if that is not straight to the output, and the picture that effects have made of it. */
  #scene: GpuTarget | undefined;
  #picture: GpuTarget | undefined;
  /** The effects that have yet to be drawn, which can all share a pass. */
  readonly #steps: Step[] = [];
  /** The targets that have been cleared, and that of the pass under way. `null` is the scene's. */
  readonly #started = new Set<GpuTarget | null>();
  #open: GpuTarget | null | undefined;

  /** @internal */
  constructor(shop: FrameResources, view: View, output: RenderOutput, background: Readonly<Rgba> | undefined) {
    const [x, y, across, down] = view.lens.viewport ?? [0, 0, 1, 1];
    const { width, height } = output.target?.textures[0] ?? output;
    this.width = Math.round((x + across) * width) - Math.round(x * width) || 1;
    this.height = Math.round((y + down) * height) - Math.round(y * height) || 1;
    this.pixelRatio = output.pixelRatio;
    this.quality = shop.world.cache.quality;
    this.view = view;
    this.#shop = shop;
    this.#output = output;
    this.#background = background;
  }

  /** For an effect: the picture as the effects before it have left it, in linear light. Reading it ends their pass. */
  get picture(): GpuTexture {
    const last = this.#picture ?? this.#offscreen('picture');
    if (this.#steps.length === 0) return (this.endPass(), last.textures[0]);
    this.#paint((this.#picture = this.target()), this.#steps.splice(0), last.textures[0]);
    if (last !== this.#scene) this.#shop.pool.giveBack(last);
    return this.#picture.textures[0];
  }

  /** For an effect: the depth of the opaque meshes, for `depthAt`. */
  get depth(): GpuTexture {
    return this.#offscreen('depth').textures[1];
  }

  /** @internal Whether a transmissive mesh is in view. */
  get refracts(): boolean {
    const { recipes } = this.#shop.world.programs;
    const { calls } = this.view.list;
    return calls.all.some((call, i) => i < calls.length && transmits(recipes[call.batch.recipe]));
  }

  /** Lends a target until this picture is done. */
  target(options: TargetOptions = {}): GpuTarget {
    const { formats = ['hdr'], depth = false, mipmaps = false, antialias = false } = options;
    const most = this.#shop.world.cache.device.maxTextureSize;
    const side = (name: 'width' | 'height'): number =>
      integer(`A target's ${name}`, options[name] ?? this[name], 1, most);
    integer("The number of a target's formats", formats.length, depth && !antialias ? 0 : 1, antialias ? 1 : 4);
    for (const format of formats) oneOf<TargetFormat>("A target's format", format, ['hdr', 'rgba8', 'srgba8']);
    return this.#shop.pool.take({ formats, width: side('width'), height: side('height'), depth, mipmaps, antialias });
  }

  /** Starts a pass, to a target or else to the scene's picture. The first pass to each clears it. */
  drawTo(target?: GpuTarget): this {
    const key = target ?? null;
    if (this.#open === key) return this;
    const fresh = !this.#started.has(key);
    const own = target ?? this.#scene;
    const clear = target ? NOTHING : (this.#background ?? (own && NOTHING));
    this.endPass();
    const destination = own ?? this.#output.target;
    const viewport = own ? undefined : this.view.lens.viewport;
    this.view.begin(fresh ? clearingPass(destination, viewport, clear) : { target: destination, viewport });
    this.#started.add((this.#open = key));
    return this;
  }

  /** Draws some of what the camera sees, lit unless a shading is given. */
  drawMeshes(kind: MeshKind, shading?: MeshShading): this {
    const { world, shadings } = this.#shop;
    oneOf('A kind of mesh', kind, Object.keys(KINDS));
    if (shading && !shading.shading) throw badArgument('A shading', 'one from defineMeshShading()', shading);
    if (kind === 'transmissive' && !shading && this.refracts) this.#keepBackdrop();
    this.#resume().submit(shadings.of(shading?.shading ?? world.config.current.shading, kind), kind === 'blended');
    return this;
  }

  /** Draws the scene's sky, if it has one, wherever nothing has been drawn. */
  drawSky(): this {
    this.#resume().drawBehind();
    return this;
  }

  /** Runs a shader over the pass under way. An input named `uPicture` is what it is given as `color`. */
  drawScreen(shader: ScreenShader, inputs: ScreenInputs = {}): this {
    const view = this.#resume();
    const picture = inputs.uPicture as GpuTexture | undefined;
    this.#shop.painter.draw(view, [[checkShader(shader), inputs]], { picture, shown: this.#open === null });
    return this;
  }

  /** Runs a shader over a new target, as a pass of its own, and returns its texture. */
  run(shader: ScreenShader, inputs: ScreenInputs = {}, options?: TargetOptions): GpuTexture {
    const target = this.target(options);
    this.#paint(target, [[checkShader(shader), inputs]], inputs.uPicture as GpuTexture | undefined);
    return target.textures[0];
  }

  /**
   * @internal Has the scene drawn to a texture. With `hdr` it is linear, and otherwise encoded as the output is. Its depth
   * is a texture, which has to be resolved, only if something `readsDepth`.
   */
  divert({ hdr, antialias, readsDepth }: { hdr: boolean; antialias: boolean; readsDepth: boolean }): void {
    const format = hdr ? 'hdr' : isLinear(this.#output.target) ? 'srgba8' : 'rgba8';
    const { width, height } = this;
    const depth = { depth: readsDepth, depthBuffer: !readsDepth };
    this.#scene = this.#shop.pool.take({ formats: [format], width, height, ...depth, mipmaps: false, antialias });
  }

  /** @internal Whether the scene is drawn to a texture, and not straight to the output. */
  get isOffscreen(): boolean {
    return this.#scene !== undefined;
  }

  /** @internal */
  addStep(shader: ScreenShader, inputs: ScreenInputs): void {
    if (shader.parts.looksAround) void this.picture;
    this.#steps.push([shader, inputs]);
  }

  /** @internal Clears the scene's picture if nothing has. */
  endScene(storeOp: StoreOp): void {
    if (!this.#started.has(null)) this.drawTo();
    this.endPass(this.#open === null ? storeOp : 'store');
  }

  /** @internal Puts the picture on the output, through the effects that are left. */
  present(storeOp: StoreOp): void {
    const last = this.#picture ?? this.#scene;
    if (!last) return;
    this.endPass();
    this.view.begin({ target: this.#output.target, viewport: this.view.lens.viewport });
    this.#open = null;
    const stroke = { picture: last.textures[0], shown: isLinear(last), over: !this.#background };
    this.#shop.painter.draw(this.view, this.#steps, stroke);
    this.endPass(storeOp);
  }

  /** @internal */
  endPass(storeOp?: StoreOp): void {
    if (this.#open !== undefined) this.view.end(storeOp);
    this.#open = undefined;
  }

  #resume(): View {
    return (this.#open === undefined ? this.drawTo() : this).view;
  }

  #paint(target: GpuTarget, steps: readonly Step[], picture: GpuTexture | undefined): void {
    this.endPass();
    this.view.begin({ target, overwrites: true });
    this.#started.add((this.#open = target));
    this.#shop.painter.draw(this.view, steps, { picture });
    this.endPass();
  }

  #keepBackdrop(): void {
    const open = this.#open ?? undefined;
    const source = open ?? this.#scene!;
    const inputs = { uPicture: source.textures[0], encoded: !isLinear(source) };
    this.view.inputs.uBackdrop = this.run(BACKDROP, inputs, { mipmaps: true });
    this.drawTo(open);
  }

  #offscreen(what: string): GpuTarget {
    if (this.#scene) return this.#scene;
    throw new ProsceniumError(
      'bad-argument',
      `A frame's ${what} is for effects. A pipeline can draw to frame.target(), and read that.`,
    );
  }
}
