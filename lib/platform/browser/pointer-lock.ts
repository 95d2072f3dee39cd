import type { PointerLockPort, RawInput } from '../platform.js';

/** A canvas's pointer lock. A browser grants one only on a click, may refuse it, and drops it whenever the player says. */
export class BrowserPointerLock implements PointerLockPort {
  readonly #canvas: HTMLCanvasElement;
  readonly #listening = new AbortController();
  #isWanted = false;
  #clickedAt = -Infinity;
  /** A lock that the page gave up, and the player did not take away, may be asked for again with no click. */
  #wasLent = false;
  /** False once the browser has said that this system cannot give unadjusted movement. */
  #hasRawMovement = true;

  constructor(canvas: HTMLCanvasElement, sink: (event: RawInput) => void) {
    this.#canvas = canvas;
    const { signal } = this.#listening;
    const page = canvas.ownerDocument;
    const onChange = (): void => {
      sink({ type: 'pointerlock', locked: this.#isHeld });
      // A request can be granted after the game has changed its mind.
      if (this.#isHeld && !this.#isWanted) page.exitPointerLock();
      else if (this.#wasLent) this.#request();
    };
    page.addEventListener('pointerlockchange', onChange, { signal });
    const onClick = (event: Event): void => {
      // A finger has no movement to give once it is locked, and would lose its place on the screen.
      if ((event as PointerEvent).pointerType === 'touch') return;
      this.#clickedAt = performance.now();
      this.#request();
    };
    canvas.addEventListener('click', onClick, { signal });
    const onMove = ({ movementX: dx, movementY: dy }: MouseEvent): void =>
      void (this.#isHeld && sink({ type: 'look', dx, dy }));
    canvas.addEventListener('mousemove', onMove, { signal });
  }

  want(isWanted: boolean): void {
    this.#isWanted = isWanted;
    if (!isWanted && this.#isHeld) {
      this.#wasLent = true;
      this.#canvas.ownerDocument.exitPointerLock();
    }
    // The click that closed a menu is recent enough to ask on.
    if (this.#wasLent || performance.now() - this.#clickedAt < 1000) this.#request();
  }

  destroy(): void {
    this.want(false);
    this.#listening.abort();
  }

  get #isHeld(): boolean {
    return (this.#canvas.getRootNode() as Document | ShadowRoot).pointerLockElement === this.#canvas;
  }

  #request(): void {
    if (!this.#isWanted || this.#isHeld) return;
    this.#wasLent = false;
    // A refusal leaves things as they are, and the next click asks again. A phone has no such method.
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
