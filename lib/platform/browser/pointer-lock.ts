import type { PointerLockPort, RawInput } from '../platform.js';

/** A canvas's pointer lock. A browser grants it only on a click, may refuse it, and lets the player end it. */
export class BrowserPointerLock implements PointerLockPort {
  readonly #canvas: HTMLCanvasElement;
  readonly #abortController = new AbortController();
  #isWanted = false;
  #clickedAt = -Infinity;
  /** A lock that the game released, unlike one that the player ended, can be requested again without a click. */
  #wasReleasedByGame = false;
  /** False once the browser has reported that this system does not support unadjusted movement. */
  #hasRawMovement = true;

  constructor(canvas: HTMLCanvasElement, sink: (event: RawInput) => void) {
    this.#canvas = canvas;
    const { signal } = this.#abortController;
    const ownerDocument = canvas.ownerDocument;
    const onChange = (): void => {
      sink({ type: 'pointerlock', locked: this.#isHeld });
      // A request can be granted after the game has stopped wanting the lock.
      if (this.#isHeld && !this.#isWanted) ownerDocument.exitPointerLock();
      else if (this.#wasReleasedByGame) this.#request();
    };
    ownerDocument.addEventListener('pointerlockchange', onChange, { signal });
    const onClick = (event: Event): void => {
      // A touch reports no movement once locked, and would lose its screen position.
      if ((event as PointerEvent).pointerType === 'touch') return;
      this.#clickedAt = performance.now();
      this.#request();
    };
    canvas.addEventListener('click', onClick, { signal });
    const onMove = ({ movementX: dx, movementY: dy }: MouseEvent): void => {
      if (this.#isHeld) sink({ type: 'look', dx, dy });
    };
    canvas.addEventListener('mousemove', onMove, { signal });
  }

  want(isWanted: boolean): void {
    this.#isWanted = isWanted;
    if (!isWanted && this.#isHeld) {
      this.#wasReleasedByGame = true;
      this.#canvas.ownerDocument.exitPointerLock();
    }
    // The click that closed a menu is recent enough to count as the user gesture.
    if (this.#wasReleasedByGame || performance.now() - this.#clickedAt < 1000) this.#request();
  }

  destroy(): void {
    this.want(false);
    this.#abortController.abort();
  }

  get #isHeld(): boolean {
    return (this.#canvas.getRootNode() as Document | ShadowRoot).pointerLockElement === this.#canvas;
  }

  #request(): void {
    if (!this.#isWanted || this.#isHeld) return;
    this.#wasReleasedByGame = false;
    // If the request is refused, the next click retries. A phone has no `requestPointerLock`.
    this.#lock().catch(() => {});
  }

  /** Raw movement has no acceleration, and avoids the sudden jumps that Chrome on Windows adds to adjusted movement. */
  async #lock(): Promise<void> {
    if (this.#hasRawMovement) {
      try {
        return await this.#canvas.requestPointerLock({ unadjustedMovement: true });
      } catch (error) {
        if ((error as Error).name !== 'NotSupportedError') throw error;
        this.#hasRawMovement = false;
      }
    }
    if (this.#isWanted) await this.#canvas.requestPointerLock();
  }
}
