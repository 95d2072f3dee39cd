import type { GraphData, LinkInput, NodeInput } from '../graph.js';
import { toNumber } from './reader.js';

/** Looks up the first of some names that has a value, whatever its case and spacing. */
function lookerOf(data: GraphData): (...names: string[]) => unknown {
  const values = new Map<string, unknown>();
  for (const name in data) values.set(name.toLowerCase().replace(/[ _]/g, ''), data[name]);
  return (...names) => names.map((name) => values.get(name)).find((value) => (value ?? '') !== '');
}

export const toText = (value: unknown): string | undefined =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;

const above0 = (value: unknown): number | undefined => (toNumber(value)! > 0 ? toNumber(value) : undefined);

function toList(value: unknown): (number | undefined)[] {
  const { x, y, z } = (value ?? {}) as Record<string, unknown>;
  const parts =
    typeof value === 'string' ? value.replace(/!$/, '').split(',') : Array.isArray(value) ? value : [x, y, z];
  return parts.map(toNumber);
}

function colorOf(look: ReturnType<typeof lookerOf>): string | undefined {
  const channels = [look('r'), look('g'), look('b')].map(toNumber);
  return (
    toText(look('fillcolor', 'color', 'colour')) ??
    (channels.includes(undefined) ? undefined : `rgb(${channels.join(' ')})`)
  );
}

/** A node, from the attributes that graph tools commonly give one. They all stay in its `data`. */
export function nodeFrom(id: string, data: GraphData): NodeInput {
  const look = lookerOf(data);
  const [x, y, z] = toList(look('pos', 'position') ?? [look('x'), look('y'), look('z')]);
  const [size, width = size, height = width] = [look('size'), look('width'), look('height')].map(above0);
  return {
    id,
    label: toText(look('label', 'name', 'title')),
    position: x === undefined || y === undefined ? undefined : z === undefined ? [x, y] : [x, y, z],
    size: width === height ? width : width && [width, height!],
    color: colorOf(look),
    cluster: toText(look('cluster', 'group', 'community', 'modularityclass')),
    data,
  };
}

export function linkFrom(source: string, target: string, data: GraphData, directed?: boolean): LinkInput {
  if (Object.keys(data).length === 0) return { source, target, directed };
  const look = lookerOf(data);
  const label = toText(look('label', 'edgelabel'));
  const weight = toNumber(look('weight', 'value'));
  const id = toText(look('id'));
  const width = above0(look('penwidth', 'width'));
  return { source, target, directed, id, label, weight, color: colorOf(look), width, data };
}
