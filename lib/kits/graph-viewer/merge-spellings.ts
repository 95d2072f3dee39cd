import { formatValue } from '../../core/errors.js';
import type { NodeInput } from './graph.js';

/** Merges two nodes. The first node's fields take priority, and the second node fills in the missing fields. */
function merge(first: NodeInput, second: NodeInput): NodeInput {
  return {
    id: first.id,
    label: first.label ?? second.label,
    position: first.position ?? second.position,
    size: first.size ?? second.size,
    color: first.color ?? second.color,
    cluster: first.cluster ?? second.cluster,
    data: { ...second.data, ...first.data },
  };
}

/**
 * Merges nodes whose ids differ only in Unicode normalization, and adds a warning if there are any. Exact duplicates
 * and malformed nodes are left for `Graph` to reject.
 */
export function mergeSpellings(nodes: readonly NodeInput[], warnings: string[]): readonly NodeInput[] {
  const keyOf = (node: NodeInput): string | undefined =>
    typeof node?.id === 'string' ? node.id.normalize() : undefined;
  if (nodes.every((node) => keyOf(node) === node?.id)) return nodes;

  const kept: NodeInput[] = [];
  const indices = new Map<string | undefined, number>();
  const spellings = new Set<string>();
  let example: string | undefined;
  for (const node of nodes) {
    const key = keyOf(node);
    const index = indices.get(key);
    if (key === undefined || index === undefined || spellings.has(node.id)) {
      indices.set(key, kept.length);
      kept.push(node);
    } else {
      kept[index] = merge(kept[index], node);
      example ??= key;
    }
    spellings.add(node?.id);
  }
  if (example !== undefined)
    warnings.push(`Nodes whose id is listed in two Unicode forms, such as ${formatValue(example)}, were merged.`);
  return kept;
}
