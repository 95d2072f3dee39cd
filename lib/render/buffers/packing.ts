import { finite, oneOf, vector } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import type { AttributeType, InstanceLayout, Packing } from '../../resources/batch-renderer.js';

const TYPES: AttributeType[] = ['float', 'vec2', 'vec3', 'vec4'];
const MAX_ATTRIBUTES = 16;

/** Packs attributes in order into the texels after the tint, so that no attribute straddles two texels. */
export function pack(renderer: string, layout: InstanceLayout): Packing {
  const fields = new Map<string, readonly [offset: number, size: number, what: string]>();
  let end = 4;
  for (const [name, type] of Object.entries(layout)) {
    const what = `The attribute ${formatValue(name)} of the renderer ${formatValue(renderer)}`;
    const size = TYPES.indexOf(oneOf(`The type of ${what.replace('T', 't')}`, type, TYPES)) + 1;
    if ((end % 4) + size > 4) end += 4 - (end % 4);
    fields.set(name, [end, size, what]);
    end += size;
  }
  if (fields.size > MAX_ATTRIBUTES) {
    const problem = `The renderer ${formatValue(renderer)} has ${fields.size} attributes, and the limit is ${MAX_ATTRIBUTES}.`;
    throw new ProsceniumError('limit', `${problem} Put several numbers in a vec4.`);
  }

  const locate = (name: string): readonly [number, number, string] => {
    const field = fields.get(name);
    if (field) return field;
    const problem = `The renderer ${formatValue(renderer)} has no attribute ${formatValue(name)}.`;
    throw new ProsceniumError('unknown-name', `${problem} ${suggest(name, fields.keys())}`);
  };
  return {
    size: Math.ceil(end / 4) * 4,
    locate,
    write(values, data, at) {
      if (typeof values !== 'object') throw badArgument('Attributes', 'an object of values by name', values);
      for (const name in values) {
        const field = locate(name);
        if (values[name] === undefined) continue;
        const size = field[1];
        const what = field[2];
        if (size === 1) finite(what, values[name] as number);
        else vector(what, values[name] as ArrayLike<number>, size);
      }
      for (const name in values) {
        const field = locate(name);
        const offset = at + field[0];
        const size = field[1];
        const value = values[name];
        if (typeof value === 'number') data[offset] = value;
        else if (value) for (let i = 0; i < size; i++) data[offset + i] = value[i];
      }
    },
  };
}
