import { ORDER } from '../../engine/ticking-owner.js';
import type { TickingOwner } from '../../engine/ticking-owner.js';
import type { AccessibilityGroup, AccessibilityNode, Description, Rect } from '../../platform/accessibility-port.js';
import type { LayoutNode } from './layout-node.js';
import { intersect, isSameRect, scaled } from './rects.js';
import type { UiRoot } from './ui-root.js';

/** A widget's extra accessibility nodes get fractional IDs, in steps of one over this number. */
const SUB_IDS = 65_536;
/** The description of a focusable node that has none of its own. */
const UNNAMED_LIST: readonly Description[] = [{ role: 'region', name: 'List' }];

const isEmpty = ({ width, height }: Rect): boolean => width === 0 || height === 0;

/** The accessibility nodes of a UI root. A widget is described again only after it has changed. */
export class AccessibilityCache {
  readonly #uiRoot: UiRoot;
  /** The layout nodes whose accessibility nodes are out of view. Their `rect` is computed when it is read. */
  readonly #outOfView = new WeakSet<LayoutNode>();
  /** The nodes to check, and the nodes that have changed, since the platform was last updated. */
  readonly #pending = new Set<LayoutNode>();
  readonly #changed = new Set<LayoutNode>();
  /** The `modal` of the group that the platform has, or undefined if nodes have been added or removed since. */
  #sentModal: boolean | undefined;
  #snapshot: { group: AccessibilityGroup; layoutCount: number } | undefined;

  constructor(uiRoot: UiRoot) {
    this.#uiRoot = uiRoot;
  }

  /** Has a node described again. */
  invalidate(layoutNode: LayoutNode): void {
    layoutNode.descriptions = undefined;
    this.#snapshot = undefined;
    this.onMoved(layoutNode);
  }

  /** Call it when nodes have been shown, hidden or disabled. */
  invalidateOrder(): void {
    this.#sentModal = undefined;
    this.#snapshot = undefined;
    if (this.#pending.size > 0) this.#pending.clear();
    if (this.#changed.size > 0) this.#changed.clear();
  }

  /** Call it when a node may have moved in, into or out of the view. */
  onMoved(layoutNode: LayoutNode): void {
    if (this.#sentModal !== undefined) this.#pending.add(layoutNode);
  }

  /** Returns every node, as plain data. It returns the same object until something changes. */
  describe(): AccessibilityGroup {
    const uiRoot = this.#uiRoot;
    uiRoot.layOut();
    const { layoutCount, tickGroup } = uiRoot;
    const last = this.#snapshot;
    if (last?.layoutCount === layoutCount && last.group.modal === tickGroup.isModal) return last.group;
    const { id, modal, nodes } = this.#buildGroup();
    this.#snapshot = { group: { id, modal, nodes: nodes.map((node) => ({ ...node })) }, layoutCount };
    return this.#snapshot.group;
  }

  /** Returns every node, for a platform that then follows `takeChanges`. */
  takeGroup(): AccessibilityGroup {
    this.#uiRoot.layOut();
    this.invalidateOrder();
    const group = this.#buildGroup();
    this.#sentModal = group.modal;
    return group;
  }

  /** Returns the nodes that have changed since they were last taken, or undefined if the whole group is needed. */
  takeChanges(): AccessibilityNode[] | undefined {
    this.#uiRoot.layOut();
    for (const layoutNode of [...this.#pending]) {
      this.#pending.delete(layoutNode);
      if (layoutNode.isShown) this.#refresh(layoutNode);
    }
    if (this.#sentModal !== this.#uiRoot.tickGroup.isModal) return undefined;
    if (this.#changed.size === 0) return [];
    const nodes = [...this.#changed].flatMap(({ accessibilityNodes }) => accessibilityNodes);
    this.#changed.clear();
    return nodes;
  }

  #buildGroup(): AccessibilityGroup {
    const { tickGroup, order } = this.#uiRoot;
    const nodes: AccessibilityNode[] = [];
    for (const layoutNode of order.nodes) {
      this.#refresh(layoutNode);
      for (const node of layoutNode.accessibilityNodes) nodes.push(node);
    }
    return { id: -((tickGroup.host as TickingOwner)[ORDER] ?? 0), modal: tickGroup.isModal, nodes };
  }

  #refresh(layoutNode: LayoutNode): void {
    const uiRoot = this.#uiRoot;
    const old = layoutNode.accessibilityNodes;
    const wasDescribed = layoutNode.descriptions !== undefined;
    layoutNode.descriptions ??= uiRoot.trackReads(layoutNode, () => [layoutNode.behavior.describe?.() ?? []].flat());
    const focusable = uiRoot.order.isFocusable(layoutNode);
    const descriptions = focusable && layoutNode.descriptions.length === 0 ? UNNAMED_LIST : layoutNode.descriptions;
    if (descriptions.length + old.length === 0) return;

    const disabled = !layoutNode.isEnabled;
    const rect = this.#rectOf(layoutNode);
    const hasSameCount = descriptions.length === old.length;
    if (wasDescribed && hasSameCount && old[0].focusable === focusable && old[0].disabled === disabled) {
      const hasSameRect = this.#outOfView.has(layoutNode) ? isEmpty(rect) : isSameRect(rect, old[0].rect);
      if (hasSameRect) return;
    }
    if (isEmpty(rect)) this.#outOfView.add(layoutNode);
    else this.#outOfView.delete(layoutNode);
    layoutNode.accessibilityNodes = descriptions.map((description, i) => {
      const node = { ...description, focusable, disabled, id: layoutNode.id + i / SUB_IDS };
      if (!isEmpty(rect)) return { ...node, rect };
      // An empty rectangle moves with every scroll, which must not count as a change to every row of a list.
      const get = (): Rect => this.#rectOf(layoutNode);
      return Object.defineProperty(node as AccessibilityNode, 'rect', { get, enumerable: true });
    });
    if (!hasSameCount || descriptions.some(({ role }, i) => role !== old[i].role)) this.invalidateOrder();
    else if (this.#sentModal !== undefined) this.#changed.add(layoutNode);
  }

  #rectOf({ rect, clip }: LayoutNode): Rect {
    return scaled(intersect(rect, clip), this.#uiRoot.scale);
  }
}
