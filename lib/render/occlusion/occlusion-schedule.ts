/** A view with fewer triangles than this is not worth culling. */
const MIN_TRIANGLES = 10_000;
/** Culling that removes less than this share of the triangles pauses, for twice as many frames each time. */
const MIN_SAVING = 0.1;
const MIN_PAUSE = 4;
const MAX_PAUSE = 32;

/** Decides in which frames a view is worth occlusion culling, from how many triangles it saved the last time. */
export class OcclusionSchedule {
  /** Whether the view's last culling was skipped or incomplete. */
  hasWorkLeft = false;
  /** The triangles that this frame's drawables have in the frustum. */
  drawableTriangles = 0;
  /** The triangles of meshes and drawables that have been culled in this frame. */
  hiddenTriangles = 0;

  #meshTriangles = 0;
  #lastDrawableTriangles = 0;
  #hasRun = false;
  /** The length of the last pause, and the frame at which it ends. */
  #pause = 0;
  #resumeAt = 0;

  /** Returns whether a view that has not changed should be culled again. */
  isDue(frame: number): boolean {
    return this.hasWorkLeft && frame >= this.#resumeAt;
  }

  /** Returns whether culling is paused in this frame, and if so, leaves the work for later. */
  deferIfPaused(frame: number): boolean {
    this.hasWorkLeft = frame < this.#resumeAt;
    return this.hasWorkLeft;
  }

  /** Returns whether to cull a view whose meshes have this many triangles. Drawables are counted a frame late. */
  begin(meshTriangles: number): boolean {
    this.#meshTriangles = meshTriangles;
    this.#hasRun = meshTriangles + this.#lastDrawableTriangles >= MIN_TRIANGLES;
    return this.#hasRun;
  }

  /** Ends a frame, and starts a pause if culling saved too little. */
  endFrame(frame: number): void {
    const total = this.#meshTriangles + this.drawableTriangles;
    if (this.#hasRun) {
      const shouldContinue = this.hasWorkLeft || this.hiddenTriangles >= MIN_SAVING * total;
      this.#pause = shouldContinue ? 0 : Math.min(Math.max(2 * this.#pause, MIN_PAUSE), MAX_PAUSE);
      this.#resumeAt = frame + this.#pause;
    } else if (total >= MIN_TRIANGLES && this.#meshTriangles + this.#lastDrawableTriangles < MIN_TRIANGLES) {
      this.hasWorkLeft = true;
    }
    this.#lastDrawableTriangles = this.drawableTriangles;
    this.drawableTriangles = 0;
    this.hiddenTriangles = 0;
    this.#hasRun = false;
  }
}
