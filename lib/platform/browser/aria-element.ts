import type { AccessibilityNode } from '../accessibility-port.js';

const IN_VIEW_STYLE = { position: 'absolute', overflow: 'hidden', opacity: '0' };
const OUT_OF_VIEW_STYLE = { position: 'static', overflow: 'visible', opacity: '1' };
const BASE_STYLE = {
  margin: '0',
  border: '0',
  outline: 'none',
  boxSizing: 'border-box',
  // The game scrolls its own lists. A browser that treated a swipe as a page scroll would cancel the touch.
  touchAction: 'none',
};
/** Safari needs the prefixes. Without these, a long press on iOS selects the text and opens the Copy menu. */
const UNSELECTABLE = {
  'user-select': 'none',
  '-webkit-user-select': 'none',
  '-webkit-touch-callout': 'none',
};
/** Safari accepts no typing in a field that inherits `user-select: none` from the page. */
const EDITABLE = { 'user-select': 'text', '-webkit-user-select': 'text', background: 'none', 'border-radius': '0' };
/** The roles whose accessible name comes from their text content. */
const NAME_FROM_CONTENT_ROLES = ['text', 'heading', 'status', 'button', 'switch'];

/** The attribute of the element that holds a canvas's accessibility elements. */
export const ROOT_ATTRIBUTE = 'data-proscenium-widgets';

/** Returns whether an element is in the accessibility tree of a canvas. */
export const isInAccessibilityTree = (canvas: HTMLCanvasElement, element: Element): boolean =>
  element.closest?.(`[${ROOT_ATTRIBUTE}]`)?.parentNode === canvas.parentNode;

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

/** The DOM element that represents one widget. It is invisible, unless it is a text field with the focus. */
export class AriaElement {
  readonly element: HTMLElement;
  node: AccessibilityNode;

  constructor(ownerDocument: Document, node: AccessibilityNode) {
    this.element = ownerDocument.createElement(node.field ? 'input' : 'div');
    this.node = node;
    const { style } = this.element;
    Object.assign(style, BASE_STYLE, IN_VIEW_STYLE);
    style.setProperty('-webkit-tap-highlight-color', 'transparent');
    for (const [name, value] of Object.entries(node.field ? EDITABLE : UNSELECTABLE)) style.setProperty(name, value);
    if (node.field)
      Object.assign(this.element, { autocomplete: 'off', spellcheck: false, autocapitalize: 'off', dir: 'auto' });
    this.#write(node, undefined);
  }

  update(node: AccessibilityNode): void {
    const old = this.node;
    this.node = node;
    if (node !== old) this.#write(node, old);
  }

  /**
   * A positioned, transparent or clipping element has a layer, which the browser visits in every layout and hit test.
   * An element that is out of view needs none, since its block hides it.
   */
  #setInView(isInView: boolean): void {
    Object.assign(this.element.style, isInView ? IN_VIEW_STYLE : OUT_OF_VIEW_STYLE);
  }

  /** The game's text only ever becomes a text node or an attribute's value, so it cannot be markup. */
  #write(node: AccessibilityNode, old: AccessibilityNode | undefined): void {
    const { element } = this;
    const { role, name, value, range, rect, field, focusable, disabled } = node;
    const isNamedByContent = NAME_FROM_CONTENT_ROLES.includes(role);
    if (isNamedByContent && name !== old?.name) element.textContent = name;
    const attributes = {
      role: role === 'text' || field ? undefined : role,
      tabindex: focusable ? 0 : field && -1,
      'aria-label': isNamedByContent ? undefined : name,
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
    const left = `${rect.x}px`;
    const top = `${rect.y}px`;
    const width = `${rect.width}px`;
    const height = `${rect.height}px`;
    const isTarget = focusable && role !== 'region';
    Object.assign(element.style, { left, top, width, height, pointerEvents: isTarget ? 'auto' : 'none' });
    element.style.cursor = field ? 'text' : 'pointer';
    if (!field) return this.#setInView(rect.width > 0 && rect.height > 0);
    const { font, size, weight, color, padding } = field;
    Object.assign(element.style, {
      font: `${weight} ${size}px ${font}`,
      color,
      padding: `0 ${padding[1]}px 0 ${padding[0]}px`,
    });
    if (field.revision === old?.field?.revision) return;
    // When the game rewrites the text during typing, the caret keeps its distance from the end.
    const input = element as HTMLInputElement;
    const fromEnd = input.value.length - (input.selectionEnd ?? input.value.length);
    input.value = String(value);
    const caret = Math.max(0, input.value.length - fromEnd);
    input.selectionEnd = caret;
    input.selectionStart = caret;
  }
}
