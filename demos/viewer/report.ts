import { measureModel } from 'proscenium';
import type { LoadedModel } from 'proscenium';
import { element } from '../element.js';

/** A level can have thousands of nodes side by side. */
const MAX_LISTED = 200;

const count = (value: number): string => value.toLocaleString('en');

function figures(model: LoadedModel): HTMLElement {
  const { vertices, triangles, lines, points } = measureModel(model);
  const materials = new Set(model.parts.map((part) => part.material));
  const textures = new Set([...materials].flatMap(({ maps }) => Object.values(maps).map((map) => map.texture.image)));
  const rows = {
    Vertices: vertices,
    Triangles: triangles,
    Lines: lines,
    Points: points,
    Materials: materials.size,
    Images: textures.size,
    Joints: model.skins.reduce((sum, skin) => sum + skin.joints.length, 0),
    Animations: model.animations.length,
  };
  const shown = Object.entries(rows).filter(([, value]) => value > 0);
  return element(
    'dl',
    {},
    ...shown.flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, count(value))]),
  );
}

/** Each node's children are made when it is first opened. */
function tree({ nodes }: LoadedModel): HTMLElement {
  const children = new Map<number, number[]>();
  nodes.forEach(({ parent }, index) => children.get(parent)?.push(index) ?? children.set(parent, [index]));

  const list = (parent: number): HTMLElement[] => {
    const all = children.get(parent) ?? [];
    const rows = all.slice(0, MAX_LISTED).map((index) => {
      const { name, parts, camera, light, properties, isInstance } = nodes[index];
      const triangles = parts.reduce((sum, { geometry }) => sum + geometry.triangleCount, 0);
      let note = '';
      if (camera) note = 'camera';
      else if (light) note = `${light.type} light`;
      else if (triangles > 0) note = count(triangles);
      const label = [element('span', {}, name || (isInstance ? 'instance' : 'unnamed')), element('small', {}, note)];
      const title = Object.entries(properties)
        .map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
        .join('\n');
      if (!children.has(index)) return element('div', { title }, ...label);
      const branch = element('details', { open: all.length === 1 }, element('summary', { title }, ...label));
      branch.addEventListener('toggle', () => branch.append(...list(index)), { once: true });
      return branch;
    });
    return all.length > MAX_LISTED ? [...rows, element('div', {}, `and ${count(all.length - MAX_LISTED)} more`)] : rows;
  };
  return element('div', { className: 'tree' }, ...list(-1));
}

/** What a file holds. */
export function report(model: LoadedModel): HTMLElement[] {
  return [
    ...model.warnings.map((warning) => element('p', { className: 'warning' }, warning)),
    element('h2', {}, 'Model'),
    figures(model),
    element('h2', {}, 'Nodes'),
    tree(model),
  ];
}
