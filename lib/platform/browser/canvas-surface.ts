import type { Surface } from '../platform.js';

const MARK = 'data-proscenium';

/** A canvas that the page does not size, in a container with no height, has this shape. */
const DEFAULT_SIZE = { width: 640, height: 360 };

/**
 * `:where` has no specificity, so any rule of the page's wins. iOS needs the prefixed properties, or a long press selects
 * the canvas and opens the Copy menu. Containment cuts the loop by which a larger drawing buffer makes a larger element.
 */
const RULES = `
:where(canvas[${MARK}]) {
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
  :where(canvas[${MARK}]) {
    width: calc(var(--proscenium-w) * 1px);
    height: auto;
  }
}
:where(canvas[${MARK}='fill']) {
  width: 100%;
  height: 100%;
}`;

/** Adds the rules to a document or a shadow root, and returns a function that removes them. */
function addRules(root: Document | ShadowRoot, page: Document): () => void {
  if (!root.adoptedStyleSheets) {
    // Safari before 16.4. The element goes first, so that the page's own rules still win.
    const style = page.createElement('style');
    style.textContent = RULES;
    (root === page ? page.head : root).prepend(style);
    return () => style.remove();
  }
  // A constructed sheet, unlike a style element, is allowed under a strict content security policy.
  const sheet = new (page.defaultView ?? window).CSSStyleSheet();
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
  readonly #natural: { readonly width: number; readonly height: number };
  #rules: { readonly root: Node; readonly remove: () => void } | undefined;
  #surface: Surface = { width: 0, height: 0, pixelRatio: 1 };

  constructor(canvas: HTMLCanvasElement) {
    this.#canvas = canvas;
    this.#attributes = ['width', 'height', 'tabindex', MARK].map((name) => [name, canvas.getAttribute(name)]);
    const sized = canvas.hasAttribute('width') || canvas.hasAttribute('height');
    this.#natural = sized ? { width: canvas.width, height: canvas.height } : DEFAULT_SIZE;
    canvas.setAttribute(MARK, sized ? 'sized' : 'fill');
    canvas.style.setProperty('--proscenium-w', String(this.#natural.width));
    canvas.style.setProperty('--proscenium-h', String(this.#natural.height));
    if (!canvas.hasAttribute('tabindex')) canvas.tabIndex = 0;
  }

  fit(): Surface {
    const canvas = this.#canvas;
    let { width, height } = this.#natural;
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

  /** Leaves the canvas as it was found. */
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
