/** The number of elements at which a block stops taking new ones at its end. */
const BLOCK_SIZE = 256;

/** Puts children in order, moving as few as possible, since a moved element loses the focus. */
export function arrange(parent: Element, children: readonly Element[]): void {
  const kept = new Set(children);
  for (const child of [...parent.children]) if (!kept.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = next.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

function createBlock(ownerDocument: Document): HTMLElement {
  const block = ownerDocument.createElement('div');
  block.setAttribute('role', 'none');
  // This hides the elements in the normal flow, which are those out of view, but not those that are positioned.
  Object.assign(block.style, { height: '0', margin: '0', padding: '0', overflow: 'hidden' });
  block.style.overflow = 'clip'; // Cheaper, where it is supported.
  block.style.isolation = 'isolate'; // Gives the block a layer, which is not repainted when another block changes.
  return block;
}

/**
 * Puts elements in order into blocks, and returns the blocks. A browser can skip a whole block in layout and hit
 * testing, where it would visit each of thousands of siblings. An element stays in its block, so that it keeps the
 * focus.
 */
export function arrangeInBlocks(ownerDocument: Document, elements: readonly Element[]): Element[] {
  const blocks = new Map<Element, Element[]>();
  const lastIndices = new Map(elements.map(({ parentElement }, i) => [parentElement as Element | null, i]));
  let block: Element | undefined;
  for (const [i, element] of elements.entries()) {
    const own = element.parentElement;
    const isFull = block && blocks.get(block)!.length >= BLOCK_SIZE && i > (lastIndices.get(block) ?? -1);
    if (own && !blocks.has(own)) block = own;
    else if (!block || isFull) block = createBlock(ownerDocument);
    if (!blocks.has(block)) blocks.set(block, []);
    blocks.get(block)!.push(element);
  }
  for (const [each, children] of blocks) arrange(each, children);
  return [...blocks.keys()];
}
