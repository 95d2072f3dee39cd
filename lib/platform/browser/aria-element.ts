import type { AccessibilityNode } from '../accessibility-port.js';

const BASE = {
  position: 'absolute',
  margin: '0',
  border: '0',
  outline: 'none',
  boxSizing: 'border-box',
  overflow: 'hidden',
  opacity: '0',
  // The game scrolls its own lists. A browser that took a swipe for the page would cancel the touch.
  touchAction: 'none',
};
/** Safari needs the prefixes. Without these, a long press on iOS selects the text and opens the Copy menu. */
const UNSELECTABLE = {
  'user-select': 'none',
  '-webkit-user-select': 'none',
  '-webkit-touch-callout': 'none',
};
/** Safari takes no typing in a field that inherits `user-select: none` from the page. */
const EDITABLE = { 'user-select': 'text', '-webkit-user-select': 'text', background: 'none', 'border-radius': '0' };
/** Roles whose name is the text in them. */
const SPOKEN = ['text', 'heading', 'status', 'button', 'switch'];

/** The attribute of the element that holds a canvas's accessibility elements. */
export const MIRROR_ROOT = 'data-proscenium-widgets';

/** Whether an element is one of those that stand for a canvas's widgets. */
export const isMirrorOf = (canvas: HTMLCanvasElement, element: Element): boolean =>
  element.closest?.(`[${MIRROR_ROOT}]`)?.parentNode === canvas.parentNode;

/** Writes only the attributes that differ, and removes those that are `undefined`. */
export function setAttributes(
  element: Element,
  attributes: Record<string, string | number | boolean | undefined>,
): void {
  for (const [attribute, text] of Object.entries(attributes)) {
    if (text === undefined) element.removeAttribute(attribute);
    else if (element.getAttribute(attribute) !== String(text)) element.setAttribute(attribute, String(text));
  }
}

/** The element that stands for one widget. It cannot be seen, unless it is a field that is being typed in. */
export class AriaElement {
  readonly element: HTMLElement;
  node: AccessibilityNode;

  constructor(page: Document, node: AccessibilityNode) {
    this.element = page.createElement(node.field ? 'input' : 'div');
    this.node = node;
    const { style } = this.element;
    Object.assign(style, BASE);
    style.setProperty('-webkit-tap-highlight-color', 'transparent');
    for (const [name, value] of Object.entries(node.field ? EDITABLE : UNSELECTABLE)) style.setProperty(name, value);
    if (node.field)
      Object.assign(this.element, { autocomplete: 'off', spellcheck: false, autocapitalize: 'off', dir: 'auto' });
    this.#write(node, undefined);
  }

  update(node: AccessibilityNode): void {
    const old = this.node;
    this.node = node;
    if (JSON.stringify(node) !== JSON.stringify(old)) this.#write(node, old);
  }

  /** The game's text only ever becomes a text node or an attribute's value, so it cannot be markup. */
  #write(node: AccessibilityNode, old: AccessibilityNode | undefined): void {
    const { element } = this;
    const { role, name, value, range, rect, field, focusable, disabled } = node;
    const isSpoken = SPOKEN.includes(role);
    if (isSpoken && name !== old?.name) element.textContent = name;
    const attributes = {
      role: role === 'text' || field ? undefined : role,
      tabindex: focusable ? 0 : field && -1,
      'aria-label': isSpoken ? undefined : name,
      'aria-level': role === 'heading' ? 2 : undefined,
      'aria-disabled': disabled || undefined,
      'aria-checked': role === 'switch' ? value : undefined,
      'aria-valuenow': range && value,
      'aria-valuemin': range?.[0],
      'aria-valuemax': range?.[1],
      'aria-valuetext': node.valueText,
      maxlength: field?.maxLength,
      placeholder: field?.placeholder,
    };
    setAttributes(element, attributes);
    const [left, top, width, height] = [rect.x, rect.y, rect.width, rect.height].map((length) => `${length}px`);
    const isTarget = focusable && role !== 'region';
    Object.assign(element.style, { left, top, width, height, pointerEvents: isTarget ? 'auto' : 'none' });
    element.style.cursor = field ? 'text' : 'pointer';
    if (!field) return;
    const { font, size, weight, color, padding } = field;
    Object.assign(element.style, {
      font: `${weight} ${size}px ${font}`,
      color,
      padding: `0 ${padding[1]}px 0 ${padding[0]}px`,
    });
    if (field.revision === old?.field?.revision) return;
    // A game that tidies the text as it is typed leaves the caret as far from the end as it was.
    const input = element as HTMLInputElement;
    const fromEnd = input.value.length - (input.selectionEnd ?? input.value.length);
    input.value = String(value);
    input.selectionStart = input.selectionEnd = Math.max(0, input.value.length - fromEnd);
  }
}
