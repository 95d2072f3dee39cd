import shade from '../../../glsl/render/shade.glsl';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { checkOptions } from '../../core/options.js';
import { MAP_NAMES } from '../../formats/model-data.js';
import type { BatchRenderer, InstanceLayout, Packing } from '../../resources/batch-renderer.js';
import { pack } from '../buffers/packing.js';
import { declarationsOf, erase, stripComments } from './shader-text.js';
import type { Declaration } from './shader-text.js';

/** The shaders and the per-mesh attributes of a custom batch renderer, for {@link defineRenderer}. */
export interface RendererOptions<Layout extends InstanceLayout> {
  /** The renderer's name in error messages. */
  name: string;
  /**
   * Up to 16 attributes that each mesh or instance has its own value for. The vertex shader must declare each as an
   * `in` variable with this name and type. If omitted, there are no custom attributes.
   */
  layout?: Layout;
  /** The vertex shader in GLSL ES 3.00, with a `main` function. docs/renderers.md lists its inputs. */
  vertex: string;
  /** The fragment shader in GLSL ES 3.00, with a `main` function that ends by calling `writePixel(rgb, alpha)`. */
  fragment: string;
  /**
   * Whether the fragment shader can call `shade()`, which applies the scene's lights. The meshes of a lit renderer also
   * cast shadows by default.
   *
   * @defaultValue `false`
   */
  lit?: boolean;
}

const RENDERER_OPTIONS = ['name', 'layout', 'vertex', 'fragment', 'lit'] as const;

/** The vertex attributes that a geometry provides. */
const GEOMETRY: InstanceLayout = {
  aPosition: 'vec3',
  aNormal: 'vec3',
  aUv: 'vec2',
  aUv1: 'vec2',
  aColor: 'vec4',
  aTangent: 'vec4',
};

const typesOf = (declarations: Declaration[], storage: Declaration['storage']): Map<string, string> =>
  new Map(declarations.filter((each) => each.storage === storage).map(({ name, type }) => [name, type]));

/** Throws for a declaration that nothing supplies to its stage, since WebGL would silently read zeros from it. */
function checkStage(renderer: string, stage: string, declarations: Declaration[], inputs: Map<string, string>): void {
  const maps = new Map<string, string>(MAP_NAMES.map((name) => [name, 'sampler2D']));
  for (const { storage, type, name, line } of declarations) {
    const supplied = storage === 'in' ? inputs : maps;
    let problem = '';
    if (storage === 'out') problem = stage === 'fragment' ? 'is an output. Call writePixel(rgb, alpha) instead.' : '';
    else if (!supplied.has(name)) problem = `is not supplied by anything. ${suggest(name, supplied.keys())}`;
    else if (supplied.get(name) !== type) problem = `is declared as a ${type}, but is a ${supplied.get(name)}.`;
    if (!problem) continue;
    const location = `Line ${line} of the ${stage} shader of the renderer ${formatValue(renderer)}`;
    throw new ProsceniumError('bad-shader', `${location}: ${formatValue(name)} ${problem}`);
  }
}

/**
 * Small meshes are merged, so a per-mesh attribute cannot be a real instanced attribute. Each becomes a global, which
 * is filled from the mesh's record before the user's `main` runs.
 */
function assembleVertex(source: string, declarations: Declaration[], layout: InstanceLayout, packing: Packing): string {
  const inputs = declarations.filter(({ storage }) => storage === 'in');
  // Skinning replaces some of a geometry's attributes with macros.
  const globals = [...typesOf(inputs, 'in')].map(([name, type]) =>
    Object.hasOwn(layout, name) ? `${type} ${name};` : `#ifndef ${name}\nin ${type} ${name};\n#endif`,
  );
  const loads = Object.keys(layout).map((name) => {
    const [offset, size] = packing.locate(name);
    return `${name} = RECORD_(${offset >> 2}).${'xyzw'.slice(offset % 4, (offset % 4) + size)};`;
  });
  const body = inputs.reduce((text, { start, end }) => erase(text, start, end), source);
  const main = `void main() { bool live_ = loadInstance_(); ${loads.join(' ')} main_(); if (!live_) gl_Position = CLIPPED_; afterPosition_(); }`;
  return [...globals, '#define main main_', '#line 1 1', body, '#undef main', main].join('\n');
}

/**
 * Creates a batch renderer from a custom vertex shader and fragment shader, which replace the built-in shaders of a
 * mesh. The declarations are checked immediately, even in Jest. The GLSL is compiled when a scene with a model that
 * uses the renderer is first rendered.
 *
 * @param options - The name, the shaders and the attribute layout.
 * @returns A renderer for the `renderer` field of a model part.
 * @throws {@link ProsceniumError} `bad-shader` if the declarations do not match the layout or each other,
 *   `bad-argument` if a shader has no `main` function or an attribute's type is unknown, or `limit` if there are more
 *   than 16 attributes.
 * @example
 * ```ts
 * const glow = defineRenderer({ name: 'glow', layout: { heat: 'float' }, vertex, fragment });
 * this.models.add('ember', { geometry: sphere(), material: new Material(), renderer: glow });
 * new Mesh(this, 'ember').setAttributes(glow, { heat: 0.8 });
 * ```
 */
export function defineRenderer<const Layout extends InstanceLayout = Record<never, never>>(
  options: RendererOptions<Layout>,
): BatchRenderer<Layout> {
  checkOptions('defineRenderer', options, RENDERER_OPTIONS);
  const { name, lit = false } = options;
  const layout = Object.freeze({ ...options.layout }) as Layout;
  const [vertex, fragment] = (['vertex', 'fragment'] as const).map((stage) => {
    const source = typeof options[stage] === 'string' ? stripComments(options[stage]) : '';
    if (/\bvoid\s+main\b/.test(source)) return { source, declarations: declarationsOf(source) };
    throw badArgument(
      `The ${stage} shader of the renderer ${formatValue(name)}`,
      'GLSL with a main function',
      options[stage],
    );
  });
  const packing = pack(name, layout);
  checkStage(name, 'vertex', vertex.declarations, new Map(Object.entries({ ...layout, ...GEOMETRY })));
  checkStage(name, 'fragment', fragment.declarations, typesOf(vertex.declarations, 'out'));
  for (const [attribute, type] of Object.entries(layout)) {
    const taken = Object.hasOwn(GEOMETRY, attribute);
    if (!taken && typesOf(vertex.declarations, 'in').has(attribute)) continue;
    const problem = taken
      ? 'has the name of a vertex attribute. Rename it.'
      : `is not in its vertex shader. Add: in ${type} ${attribute};`;
    throw new ProsceniumError('bad-shader', `${packing.locate(attribute)[2]} ${problem}`);
  }

  const uniforms = typesOf([...vertex.declarations, ...fragment.declarations], 'uniform');
  return {
    name,
    layout,
    shaders: {
      vertex: assembleVertex(vertex.source, vertex.declarations, layout, packing),
      fragment: [lit ? shade : '', '#line 1 1', fragment.source].join('\n'),
      lit,
      maps: MAP_NAMES.filter((map) => uniforms.has(map)),
    },
    packing: packing.size > 4 ? packing : undefined,
  };
}
