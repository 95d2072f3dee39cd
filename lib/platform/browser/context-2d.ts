/** The 2D context of an `OffscreenCanvas` or a canvas element. */
export type Context2D = OffscreenCanvasRenderingContext2D | CanvasRenderingContext2D;

/** Creates a 2D context to draw into and read back. Returns `undefined` outside a browser. */
export function createContext2D(width: number, height: number): Context2D | undefined {
  const options: CanvasRenderingContext2DSettings = { willReadFrequently: true };
  if (typeof OffscreenCanvas === 'function')
    return new OffscreenCanvas(width, height).getContext('2d', options) ?? undefined;
  // Safari before 16.4.
  if (typeof document === 'undefined') return undefined;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  return canvas.getContext('2d', options) ?? undefined;
}
