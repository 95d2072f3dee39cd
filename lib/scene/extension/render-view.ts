import { ALL_PLANES, OUTSIDE } from '../../core/math/frustum.js';
import type { Vec3 } from '../../core/math/vectors.js';
import type { RenderWorld } from '../../render/render-world.js';
import type { View } from '../../render/view.js';

/** The camera or shadow map that is being rendered. The object is valid only during the call that it is passed to. */
export interface RenderView {
  /** The position of the viewpoint in world space. */
  readonly eye: Readonly<Vec3>;
  /** The view's right, up and backward directions in world space. */
  readonly axes: readonly Readonly<Vec3>[];
  /**
   * The six planes of the view frustum in world space, as four numbers each: a normal n and an offset d. A point p is n
   * · p + d meters inside a plane.
   */
  readonly frustumPlanes: ArrayLike<number>;
  /**
   * Whether this is the view of a shadow map. Shadow views are collected after their camera's view, but before the
   * camera's view is rendered.
   */
  readonly isShadow: boolean;
  /** Whether this is the view of the scene's main camera, which fills the canvas. */
  readonly isMain: boolean;
  /**
   * Tests an axis-aligned bounding box against the view frustum.
   *
   * @param box - Six numbers in world space: the minimum x, y and z, then the maximum x, y and z.
   * @returns `false` if the box is certainly outside the frustum.
   */
  intersectsBox(box: ArrayLike<number>): boolean;
}

/** Presents the renderer's views as a `RenderView`. Set `view` before each use. */
export class ViewAdapter implements RenderView {
  view!: View;
  protected readonly world: RenderWorld;

  constructor(world: RenderWorld) {
    this.world = world;
  }

  get eye(): Vec3 {
    return this.view.eye;
  }

  get axes(): readonly Vec3[] {
    return this.view.axes;
  }

  get frustumPlanes(): Float64Array {
    return this.view.frustum.planes;
  }

  get isShadow(): boolean {
    return this.view.camera.slot === 0;
  }

  get isMain(): boolean {
    return this.view === this.world.mainView;
  }

  intersectsBox(box: ArrayLike<number>): boolean {
    return this.view.frustum.classify(box, ALL_PLANES) !== OUTSIDE;
  }
}
