import type { Surface } from './platform.js';

const MARK = 'data-proscenium';

// `:where` has no specificity, so any rule of the page's wins. Containment cuts the loop by which a larger drawing
// buffer would make a larger element.
const RULES = `:where(canvas[${MARK}]){display:block;touch-action:none;outline:none;contain:size;\
contain-intrinsic-size:calc(var(--proscenium-w)*1px) calc(var(--proscenium-h)*1px);\
aspect-ratio:var(--proscenium-w)/var(--proscenium-h)}:where(canvas[${MARK}=fill]){width:100%;height:100%}`;

/**
 * Keeps a canvas's drawing buffer at its size on the page times the pixel ratio. The canvas fills its container,
 * unless the page sizes it with CSS or with `width` and `height` attributes.
 */
export class CanvasSurface {
  readonly #canvas: HTMLCanvasElement;
  readonly #attributes: [name: string, value: string | null][];
  readonly #natural: [width: number, height: number];
  #adopted: { root: Document | ShadowRoot; sheet: CSSStyleSheet } | undefined;
  #surface: Surface = { width: 0, height: 0, pixelRatio: 1 };

  constructor(canvas: HTMLCanvasElement) {
    this.#canvas = canvas;
    this.#attributes = ['width', 'height', 'tabindex', MARK].map((name) => [name, canvas.getAttribute(name)]);
    const sized = canvas.hasAttribute('width') || canvas.hasAttribute('height');
    this.#natural = sized ? [canvas.width, canvas.height] : [640, 360];
    canvas.setAttribute(MARK, sized ? 'sized' : 'fill');
    canvas.style.setProperty('--proscenium-w', String(this.#natural[0]));
    canvas.style.setProperty('--proscenium-h', String(this.#natural[1]));
    if (!canvas.hasAttribute('tabindex')) canvas.tabIndex = 0;
  }

  fit(): Surface {
    const canvas = this.#canvas;
    let [width, height] = this.#natural;
    let pixelRatio = 1;
    if (canvas.isConnected) {
      this.#adoptRules(canvas.getRootNode() as Document | ShadowRoot);
      [width, height] = [canvas.clientWidth, canvas.clientHeight];
      pixelRatio = canvas.ownerDocument.defaultView?.devicePixelRatio || 1;
    }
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
    this.#dropRules();
    this.#canvas.style.removeProperty('--proscenium-w');
    this.#canvas.style.removeProperty('--proscenium-h');
    for (const [name, value] of this.#attributes) {
      if (value === null) this.#canvas.removeAttribute(name);
      else this.#canvas.setAttribute(name, value);
    }
  }

  /** A constructed sheet, unlike a style element, is allowed under a strict content security policy. */
  #adoptRules(root: Document | ShadowRoot): void {
    if (this.#adopted?.root === root) return;
    this.#dropRules();
    const sheet = new (this.#canvas.ownerDocument.defaultView ?? window).CSSStyleSheet();
    sheet.replaceSync(RULES);
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    this.#adopted = { root, sheet };
  }

  #dropRules(): void {
    if (!this.#adopted) return;
    const { root, sheet } = this.#adopted;
    root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet);
    this.#adopted = undefined;
  }
}
