import type { LayoutNode } from './layout-node.js';

/** The shown nodes of a UI root, from back to front. It is replaced when nodes are shown, hidden or disabled. */
export class WidgetOrder {
  readonly nodes: LayoutNode[] = [];
  readonly focusables: LayoutNode[] = [];
  /** The last `autofocus` node that is focusable or has a focusable descendant. */
  readonly autofocusNode: LayoutNode | undefined;
  #targets: { nodes: LayoutNode[]; indices: Map<number, number> } | undefined;

  constructor(root: LayoutNode) {
    const focusableLists = new Set<LayoutNode>();
    /** Lists a subtree, and returns whether it has an enabled control. */
    const visit = (layoutNode: LayoutNode): boolean => {
      this.nodes.push(layoutNode);
      let hasControl = !!layoutNode.behavior.activate && layoutNode.isEnabled;
      for (const child of layoutNode.shownChildren) hasControl = visit(child) || hasControl;
      // A list with no controls is focusable itself, so that the keys can scroll it.
      if (!hasControl && layoutNode.scroller?.overflows) focusableLists.add(layoutNode);
      return hasControl;
    };
    visit(root);
    for (const layoutNode of this.nodes) {
      layoutNode.focusIndex = this.focusables.length;
      const isFocusable = layoutNode.behavior.activate ? layoutNode.isEnabled : focusableLists.has(layoutNode);
      if (isFocusable) this.focusables.push(layoutNode);
    }
    this.autofocusNode = this.nodes.findLast((layoutNode) => layoutNode.autofocus && this.firstFocusableIn(layoutNode));
  }

  /** The nodes that input can be addressed to: those that are focusable, and those that handle presses. */
  get targets(): readonly LayoutNode[] {
    return this.#listTargets().nodes;
  }

  /** Returns the index in `targets` of the node with an id, or -1. */
  targetIndexOf(id: number): number {
    return this.#listTargets().indices.get(id) ?? -1;
  }

  isFocusable(layoutNode: LayoutNode): boolean {
    return this.focusables[layoutNode.focusIndex] === layoutNode;
  }

  /** Returns a node's index in `focusables`, or -1. */
  focusIndexOf(layoutNode: LayoutNode | undefined): number {
    return layoutNode && this.isFocusable(layoutNode) ? layoutNode.focusIndex : -1;
  }

  /** Returns the node if it is focusable, or else its first focusable descendant. */
  firstFocusableIn(layoutNode: LayoutNode): LayoutNode | undefined {
    const next = this.focusables[layoutNode.focusIndex] as LayoutNode | undefined;
    return next?.isWithin(layoutNode) ? next : undefined;
  }

  #listTargets(): { nodes: LayoutNode[]; indices: Map<number, number> } {
    if (this.#targets) return this.#targets;
    const nodes = this.nodes.filter((layoutNode) => this.isFocusable(layoutNode) || layoutNode.behavior.press);
    this.#targets = { nodes, indices: new Map(nodes.map(({ id }, index) => [id, index])) };
    return this.#targets;
  }
}
