import fragmentPrelude from '../../../../glsl/features/graphics/materials/extension.frag.glsl';
import vertexPrelude from '../../../../glsl/features/graphics/materials/extension.vert.glsl';
import { ProsceniumError, formatValue } from '../../../core/errors.js';
import { suggest } from '../../../core/suggest.js';
import type { InstanceLayout, Packing } from '../../../resources/batch-renderer.js';
import type { ShaderChunk } from '../../../resources/shader-chunk.js';
import {
  declarationsOf,
  globalsOf,
  hasFunction,
  mayDiscard,
  suffixIdentifiers,
} from '../../../render/programs/shader-text.js';

/** A validated extension definition, with the comments stripped from its GLSL. */
export interface ExtensionType {
  readonly name: string;
  readonly layout: InstanceLayout;
  readonly packing: Packing;
  readonly maps: readonly string[];
  readonly vertex: string;
  readonly fragment: string;
}

export const PRELUDE: ShaderChunk = { vertex: vertexPrelude, fragment: fragmentPrelude };

export const samplerOf = (extension: string, map: string): string =>
  `${extension}${map[0].toUpperCase()}${map.slice(1)}`;

/** Wraps one of the hooks that glsl/render/instance.glsl and glsl/render/surface.glsl list. */
const wrap = (hook: string, id: string, type: string, parameters: string, body: string): string =>
  `${type} ${id}_${hook}hook(${parameters}) { ${body} }\n#undef ${hook}\n#define ${hook} ${id}_${hook}hook`;

/** Expands `params.x`, `maps.x`, `has.x`, `uvs.x` and `samplers.x` to plain GLSL, given the maps that are present. */
function resolve(extension: ExtensionType, stage: 'vertex' | 'fragment', present: readonly string[]): string {
  const outputs = declarationsOf(extension.vertex).map(({ name }) => name);
  const globals = [...outputs, ...globalsOf(extension[stage])].filter((name) => !name.endsWith('_'));
  const source = suffixIdentifiers(extension[stage], globals, `_${extension.name}`);
  return source.replace(
    /\b(params|maps|has|uvs|samplers)\.(\w+)/g,
    (whole, group: string, name: string, at: number) => {
      if (source[at - 1] === '.') return whole;
      const known = group === 'params' ? Object.keys(extension.layout) : extension.maps;
      if (!known.includes(name)) {
        const location = `Line ${source.slice(0, at).split('\n').length} of the ${stage} shader of the extension ${formatValue(extension.name)}`;
        throw new ProsceniumError(
          'bad-shader',
          `${location}: ${formatValue(whole)} is not supplied by anything. ${suggest(name, known)}`,
        );
      }
      if (group === 'params') return `${extension.name}_${name}_`;
      const sampler = samplerOf(extension.name, name);
      const index = sampler.replace(/[A-Z]/g, '_$&').toUpperCase();
      const read =
        stage === 'vertex' ? `textureLod(${sampler}, UVS_(${index}), 0.0)` : `texture(${sampler}, UV_(${index}))`;
      const choices: Record<string, string[]> = {
        maps: ['vec4(1.0)', read],
        has: ['false', 'true'],
        uvs: ['vec2(0.0)', `UVS_(${index})`],
        samplers: ['uMaterials', sampler],
      };
      return choices[group][Number(present.includes(name))];
    },
  );
}

/** Returns the shader chunk of an extension type, for a material that has the `present` maps. */
export function chunkOf(extension: ExtensionType, present: readonly string[]): ShaderChunk {
  const { name: id, layout, packing } = extension;
  const params = Object.entries(layout);
  // A packing reserves its first texel for a tint, which an extension does not have.
  const loads = params.map(([name, type]) => {
    const [offset, size] = packing.locate(name);
    return `${id}_${name}_ = ${type}(VALUE_(at_${id} + ${(offset >> 2) - 1}).${'xyzw'.slice(offset % 4, (offset % 4) + size)});`;
  });
  const head = [
    `const int at_${id} = VALUES_;\n#undef VALUES_\n#define VALUES_ (at_${id} + ${packing.size / 4 - 1})`,
    ...params.map(([name, type]) => `${type} ${id}_${name}_;`),
    ...present.map((map) => `uniform highp sampler2D ${samplerOf(id, map)};`),
    '#line 1 1',
  ];
  const has = (name: string): boolean => hasFunction(extension.fragment, name);
  const load = loads.join(' ');
  const vertex = [
    ...head,
    resolve(extension, 'vertex', present),
    extension.vertex && wrap('deform_', id, 'void', 'inout Vertex v', `deform_(v); ${load} vertex_${id}(v);`),
  ];
  const fragment = [
    ...head,
    resolve(extension, 'fragment', present),
    has('shift') && '#undef UV_\n#define UV_(map) shiftUv_(UVS_(map))',
    wrap(
      'beforeMaps_',
      id,
      'void',
      'Surface s',
      `beforeMaps_(s); ${load} ${has('shift') ? `shift_ += toPixels_(s, shift_${id}(s));` : ''}`,
    ),
    has('surface') && wrap('afterMaps_', id, 'void', 'inout Surface s', `afterMaps_(s); surface_${id}(s);`),
    has('direct') && wrap('direct_', id, 'vec3', 'Surface s, vec3 l', `return direct_${id}(s, l, direct_(s, l));`),
    has('indirect') && wrap('indirect_', id, 'vec3', 'Surface s', `return indirect_${id}(s, indirect_(s));`),
  ];
  return {
    name: id,
    vertex: vertex.filter(Boolean).join('\n'),
    fragment: fragment.filter(Boolean).join('\n'),
    movesVertices: extension.vertex !== '',
    discards: mayDiscard(extension.fragment),
    forward: has('direct') || has('indirect') || /\.(reflectance|specular|diffuse)\b/.test(extension.fragment),
  };
}
