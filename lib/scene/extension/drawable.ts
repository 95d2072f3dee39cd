import { checkMethod, integer } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { newMatrix } from '../../core/math/pose.js';
import { onRelease } from '../../engine/extension.js';
import type { Owner } from '../../engine/owner.js';
import { withOwnerContext } from '../../engine/error-context.js';
import { matchesLayerMask } from '../../render/buffers/instance-state-table.js';
import { InterpolationClock } from '../../render/interpolation-clock.js';
import type { Drawable as WorldDrawable } from '../../render/render-world.js';
import { MATRIX_SIZE } from '../../render/transforms/compose.js';
import { INTERPOLATING, NONE } from '../../render/transforms/transform-store.js';
import type { View } from '../../render/view.js';
import { worldOf } from '../scene-node.js';
import type { SceneNode } from '../scene-node.js';
import { SLOT, STORE } from '../transform-node.js';
import { Visual } from '../visual.js';
import type { ProceduralMesh } from './procedural-mesh.js';
import { ViewAdapter } from './render-view.js';
import type { RenderView } from './render-view.js';

/**
 * The view that a {@link Drawable} is being rendered for, and the methods that draw. Draw each mesh at most once for
 * each view.
 */
export interface DrawContext extends RenderView {
  /** Whether the node is visible and on a layer that the view renders. If not, the draw methods do nothing. */
  readonly isVisible: boolean;
  /** The node's column-major world matrix, interpolated for this frame. */
  readonly worldMatrix: ArrayLike<number>;
  /** How far this frame is behind the latest tick, from 0 to 1 ticks. Use it to interpolate your own state. */
  readonly lag: number;
  /**
   * Draws instances of a mesh. The vertex shader reads each instance's index as `INSTANCE_INDEX_`.
   *
   * @param mesh - A procedural mesh of the drawable's own node.
   * @param count - The number of instances.
   * @param shownCount - The number of instances to count in `engine.stats.triangles`, if the shader hides some. The
   *   default is `count`.
   * @throws {@link ProsceniumError} `bad-argument` if the count is invalid, the mesh belongs to another node, or one of
   *   the shader's textures has not been set.
   */
  drawInstances(mesh: ProceduralMesh, count: number, shownCount?: number): void;
  /**
   * Draws one instance of a mesh for each entry of a list. The vertex shader reads its entry as `INSTANCE_ENTRY_`.
   *
   * @param mesh - A procedural mesh of the drawable's own node.
   * @param entries - Unsigned 32-bit integers, such as the indices of the items that passed culling.
   * @param count - How many entries to use, from the start. The default is all of them.
   * @throws {@link ProsceniumError} `bad-argument` if the count is invalid, the mesh belongs to another node, or one of
   *   the shader's textures has not been set.
   */
  drawEntries(mesh: ProceduralMesh, entries: ArrayLike<number>, count?: number): void;
}

/**
 * An object that does its own culling, and chooses what to draw for each camera and each shadow map. Attach it to a
 * node with {@link addDrawable}.
 */
export interface Drawable {
  /**
   * Draws the object for one view. It is called for every view in every frame, and must not change any state that a
   * tick reads.
   *
   * @param context - The view and the draw methods. It is valid only during this call.
   */
  collect(context: DrawContext): void;
}

/** The bit of a draw source's state that turns blending on. The other bit is for a negative scale. */
const BLENDED = 2;

/** The state that a scene's drawables share. */
class DrawableSystem {
  readonly clock: InterpolationClock;

  constructor(scene: Owner) {
    this.clock = new InterpolationClock(worldOf(scene), scene[LIFETIME].context);
  }
}

/** Connects a node's drawable to the renderer. */
class DrawableAdapter extends ViewAdapter implements DrawContext, WorldDrawable {
  readonly slot: number;
  readonly #node: Visual;
  readonly #drawable: Drawable;
  readonly #clock: InterpolationClock;
  readonly #worldMatrix = newMatrix();

  constructor(node: Visual, drawable: Drawable) {
    super(worldOf(node));
    this.slot = node[SLOT];
    this.#node = node;
    this.#drawable = drawable;
    this.#clock = node.scene.use(DrawableSystem).clock;
  }

  get isVisible(): boolean {
    return matchesLayerMask(this.view.camera.mask, this.world.instanceState.visibility[this.slot]);
  }

  get worldMatrix(): Float64Array {
    const { matrices, translations } = this.world.matrices;
    const matrix = this.#worldMatrix;
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++)
        matrix[4 * column + row] = matrices[this.slot * MATRIX_SIZE + 4 * row + column];
      matrix[12 + row] = translations[3 * this.slot + row];
    }
    return matrix;
  }

  get lag(): number {
    return this.#clock.ticks;
  }

  collect(view: View): void {
    this.view = view;
    try {
      this.#drawable.collect(this);
    } catch (error) {
      throw withOwnerContext(error, this.#node[LIFETIME], 'collect');
    }
  }

  drawInstances(mesh: ProceduralMesh, count: number, shownCount = count): void {
    if (integer('The number of instances', count, 0) === 0 || !this.#prepare(mesh, shownCount)) return;
    mesh.drawSource.instanceCount = count;
    this.view.drawList.addEntry(mesh.drawSource, 0);
  }

  drawEntries(mesh: ProceduralMesh, entries: ArrayLike<number>, count = entries.length): void {
    if (integer('The number of entries', count, 0, entries.length) === 0 || !this.#prepare(mesh, count)) return;
    mesh.drawSource.instanceCount = undefined;
    for (let i = 0; i < count; i++) this.view.drawList.addEntry(mesh.drawSource, entries[i]);
  }

  /** Sets a mesh's state and depth for this view. Returns false if nothing of it would be seen. */
  #prepare(mesh: ProceduralMesh, shownCount: number): boolean {
    if (mesh?.node !== this.#node)
      throw badArgument('The mesh to draw', "a ProceduralMesh of the drawable's own node", mesh);
    const { drawSource, isTransparent } = mesh;
    const { drawList } = this.view;
    const opacity = drawSource.updateTint();
    if (!this.isVisible || opacity === 0) return false;
    mesh.textures.syncInto(drawSource.maps);
    drawSource.state = (isTransparent || opacity < 1 ? BLENDED : 0) + this.world.matrices.mirrored[this.slot];
    // A mesh with no blending of its own is drawn before every transparent object, as the ground is.
    drawList.depthSorted.depth[0] = isTransparent ? this.#depthOfNode() : -Infinity;
    drawList.triangles += shownCount * drawSource.group.geometry.triangles;
    return true;
  }

  #depthOfNode(): number {
    const { translations } = this.world.matrices;
    const { eye, axes } = this.view;
    let depth = 0;
    for (let i = 0; i < 3; i++) depth += (translations[3 * this.slot + i] - eye[i]) * axes[2][i];
    return depth;
  }
}

/**
 * Attaches a drawable to a node, until the node is destroyed. The drawable uses the node's transform, visibility, tint,
 * opacity and layer.
 *
 * @param node - The node, which is usually an instance of your own subclass of `Visual`.
 * @param drawable - The object whose `collect` method draws.
 * @throws {@link ProsceniumError} `bad-argument` if `node` is not a `Visual`, or if `drawable` has no `collect` method.
 * @example
 * ```ts
 * const mesh = new ProceduralMesh(node, { model, shader });
 * addDrawable(node, { collect: (context) => context.drawInstances(mesh, 100) });
 * ```
 */
export function addDrawable(node: Visual, drawable: Drawable): void {
  if (!(node instanceof Visual)) throw badArgument("A drawable's node", 'a Visual', node);
  checkMethod('A drawable', drawable, 'collect');
  const { drawables } = worldOf(node);
  const adapter = new DrawableAdapter(node, drawable);
  drawables.add(adapter);
  onRelease(node, () => drawables.delete(adapter));
}

/**
 * Tests whether a node is moving smoothly in the current tick. An effect that leaves a trail can use it to tell a
 * movement from a teleport.
 *
 * @param node - The node to test.
 * @returns `true` if the transform of the node or of an ancestor has changed in this tick, other than by a teleport.
 */
export function isInterpolating(node: SceneNode): boolean {
  const { parents, flags } = node[STORE];
  for (let slot = node[SLOT]; slot !== NONE; slot = parents[slot]) if (flags[slot] & INTERPOLATING) return true;
  return false;
}
