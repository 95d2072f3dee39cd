import type { Flow } from './flow-types.js';
import { expandRoute } from './flow.js';

/** Escapes a name as plain text. Mermaid reads `#35;` as the character with that code. */
const escape = (text: string): string => text.replace(/[^\p{L}\p{N} .-]/gu, (c) => `#${c.codePointAt(0)};`) || ' ';

/**
 * Describes a flow as a Mermaid state diagram, with a state for each scene and an arrow for each route.
 *
 * @param flow - A flow from `defineFlow` or `defineGame`.
 * @returns The diagram's source text, ready for a `mermaid` code block in Markdown.
 */
export function toMermaid({ start, routes, failed }: Flow): string {
  // States get numbered ids, since a scene's name might be one of Mermaid's keywords.
  const ids = new Map<string, string>();
  const id = (name: string | null): string => {
    if (name === null) return '[*]';
    if (!ids.has(name)) ids.set(name, `s${ids.size}`);
    return ids.get(name) as string;
  };
  const arrows = [`[*] --> ${id(start)}`];
  for (const [from, byCode] of Object.entries(routes)) {
    id(from);
    for (const [code, route] of Object.entries(byCode)) {
      arrows.push(`${id(from)} --> ${id(expandRoute(route).to)}: ${escape(code)}`);
    }
  }
  if (failed !== undefined) arrows.push(`note right of ${id(failed)}: after a failed load`);
  const states = [...ids].map(([name, number]) => `state "${escape(name)}" as ${number}`);
  return ['stateDiagram-v2', ...states, ...arrows].join('\n  ');
}
