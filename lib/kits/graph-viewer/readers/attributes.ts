import type { GraphData, LinkInput, NodeInput } from '../graph.js';
import { toNumber } from './reader.js';

/** Returns a function that looks up the first of several names that has a value, ignoring case and spacing. */
function createLookup(data: GraphData): (...names: string[]) => unknown {
  const values = new Map<string, unknown>();
  for (const name in data) values.set(name.toLowerCase().replace(/[ _]/g, ''), data[name]);
  return (...names) => names.map((name) => values.get(name)).find((value) => (value ?? '') !== '');
}

export const toText = (value: unknown): string | undefined =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;

const toPositive = (value: unknown): number | undefined => (toNumber(value)! > 0 ? toNumber(value) : undefined);

function toList(value: unknown): (number | undefined)[] {
  const { x, y, z } = (value ?? {}) as Record<string, unknown>;
  if (typeof value === 'string') return value.replace(/!$/, '').split(',').map(toNumber);
  return (Array.isArray(value) ? value : [x, y, z]).map(toNumber);
}

function colorOf(lookUp: ReturnType<typeof createLookup>): string | undefined {
  const channels = [lookUp('r'), lookUp('g'), lookUp('b')].map(toNumber);
  return (
    toText(lookUp('fillcolor', 'color', 'colour')) ??
    (channels.includes(undefined) ? undefined : `rgb(${channels.join(' ')})`)
  );
}

/** Creates a node from the attributes that graph tools commonly write. All attributes also stay in its `data`. */
export function nodeFrom(id: string, data: GraphData): NodeInput {
  const lookUp = createLookup(data);
  const [x, y, z] = toList(lookUp('pos', 'position') ?? [lookUp('x'), lookUp('y'), lookUp('z')]);
  const [size, width = size, height = width] = [lookUp('size'), lookUp('width'), lookUp('height')].map(toPositive);
  let position: number[] | undefined;
  if (x !== undefined && y !== undefined) position = z === undefined ? [x, y] : [x, y, z];
  return {
    id,
    label: toText(lookUp('label', 'name', 'title')),
    position,
    size: width === height ? width : width && [width, height!],
    color: colorOf(lookUp),
    cluster: toText(lookUp('cluster', 'group', 'community', 'modularityclass')),
    data,
  };
}

export function linkFrom(source: string, target: string, data: GraphData, directed?: boolean): LinkInput {
  if (Object.keys(data).length === 0) return { source, target, directed };
  const lookUp = createLookup(data);
  const label = toText(lookUp('label', 'edgelabel'));
  const weight = toNumber(lookUp('weight', 'value'));
  const id = toText(lookUp('id'));
  const width = toPositive(lookUp('penwidth', 'width'));
  return { source, target, directed, id, label, weight, color: colorOf(lookUp), width, data };
}
