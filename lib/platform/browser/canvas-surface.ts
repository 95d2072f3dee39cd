import type { Surface } from '../platform.js';

const MARKER_ATTRIBUTE = 'data-proscenium';

/** The size of a canvas that the page does not size. In a container with no height, it sets the aspect ratio. */
const DEFAULT_SIZE = { width: 640, height: 360 };

/**
 * `:where` has no specificity, so any rule of the page wins. iOS needs the prefixed properties, or a long press selects
 * the canvas and opens the Copy menu. Containment stops a larger drawing buffer from enlarging the element in a loop.
 */
const RULES = `
:where(canvas[${MARKER_ATTRIBUTE}]) {
  display: block;
  outline: none;
  touch-action: none;
  user-select: none;
  -webkit-user-select: none;
  -webkit-touch-callout: none;
  -webkit-tap-highlight-color: transparent;
  contain: size;
  contain-intrinsic-size: calc(var(--proscenium-w) * 1px) calc(var(--proscenium-h) * 1px);
  aspect-ratio: var(--proscenium-w) / var(--proscenium-h);
}
@supports not (contain-intrinsic-size: 1px) {
  :where(canvas[${MARKER_ATTRIBUTE}]) {
    width: calc(var(--proscenium-w) * 1px);
    height: auto;
  }
}
:where(canvas[${MARKER_ATTRIBUTE}='fill']) {
  width: 100%;
  height: 100%;
}`;

/** Adds the rules to a document or a shadow root, and returns a function that removes them. */
function addRules(root: Document | ShadowRoot, ownerDocument: Document): () => void {
  if (!root.adoptedStyleSheets) {
    // Safari before 16.4. The element goes first, so that the page's own rules still win.
    const style = ownerDocument.createElement('style');
    style.textContent = RULES;
    (root === ownerDocument ? ownerDocument.head : root).prepend(style);
    return () => style.remove();
  }
  // A constructed sheet, unlike a style element, is allowed under a strict content security policy.
  const sheet = new (ownerDocument.defaultView ?? window).CSSStyleSheet();
  sheet.replaceSync(RULES);
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  return () => {
    root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet);
  };
}

/**
 * Keeps a canvas's drawing buffer at its size on the page times the pixel ratio. The canvas fills its container,
 * unless the page sizes it with CSS or with `width` and `height` attributes.
 */
export class CanvasSurface {
  maxPixelRatio = Infinity;
  readonly #canvas: HTMLCanvasElement;
  readonly #attributes: [name: string, value: string | null][];
  readonly #naturalSize: { readonly width: number; readonly height: number };
  #rules: { readonly root: Node; readonly remove: () => void } | undefined;
  #surface: Surface = { width: 0, height: 0, pixelRatio: 1 };

  constructor(canvas: HTMLCanvasElement) {
    this.#canvas = canvas;
    this.#attributes = ['width', 'height', 'tabindex', MARKER_ATTRIBUTE].map((name) => [
      name,
      canvas.getAttribute(name),
    ]);
    const sized = canvas.hasAttribute('width') || canvas.hasAttribute('height');
    this.#naturalSize = sized ? { width: canvas.width, height: canvas.height } : DEFAULT_SIZE;
    canvas.setAttribute(MARKER_ATTRIBUTE, sized ? 'sized' : 'fill');
    canvas.style.setProperty('--proscenium-w', String(this.#naturalSize.width));
    canvas.style.setProperty('--proscenium-h', String(this.#naturalSize.height));
    if (!canvas.hasAttribute('tabindex')) canvas.tabIndex = 0;
  }

  fit(): Surface {
    const canvas = this.#canvas;
    let { width, height } = this.#naturalSize;
    let pixelRatio = 1;
    if (canvas.isConnected) {
      this.#applyRules(canvas.getRootNode() as Document | ShadowRoot);
      width = canvas.clientWidth;
      height = canvas.clientHeight;
      pixelRatio = canvas.ownerDocument.defaultView?.devicePixelRatio || 1;
    }
    pixelRatio = Math.min(pixelRatio, this.maxPixelRatio);
    const last = this.#surface;
    if (width !== last.width || height !== last.height || pixelRatio !== last.pixelRatio) {
      this.#surface = { width, height, pixelRatio };
      canvas.width = Math.max(1, Math.round(width * pixelRatio));
      canvas.height = Math.max(1, Math.round(height * pixelRatio));
    }
    return this.#surface;
  }

  /** Restores the canvas's original attributes and style. */
  destroy(): void {
    this.#rules?.remove();
    this.#rules = undefined;
    this.#canvas.style.removeProperty('--proscenium-w');
    this.#canvas.style.removeProperty('--proscenium-h');
    for (const [name, value] of this.#attributes) {
      if (value === null) this.#canvas.removeAttribute(name);
      else this.#canvas.setAttribute(name, value);
    }
  }

  #applyRules(root: Document | ShadowRoot): void {
    if (this.#rules?.root === root) return;
    this.#rules?.remove();
    this.#rules = { root, remove: addRules(root, this.#canvas.ownerDocument) };
  }
}
