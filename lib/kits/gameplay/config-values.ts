import { messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { typeOf } from '../../core/type-of.js';
import { onNeed } from '../../formats/decoders/lazy-import.js';
import { badFile } from '../../formats/file-errors.js';
import { parseJson } from '../../formats/json.js';
import { decodeText } from '../../formats/text.js';

type Leaf = number | string | boolean;
export type ConfigValue = Leaf | readonly ConfigValue[] | ConfigTable;
export interface ConfigTable {
  [key: string]: ConfigValue;
}

/** Values by their paths, such as `player.speed`. A list is one value. */
export type Sheet = Map<string, ConfigValue>;

const MAX_BYTES = 1 << 20;

export const isTable = (value: unknown): value is ConfigTable => typeOf(value) === 'Object';

function kindOf(value: unknown): string {
  if (typeof value === 'number') return Number.isNaN(value) ? 'NaN' : 'a number';
  if (typeof value === 'string' || typeof value === 'boolean')
    return typeof value === 'string' ? 'text' : 'true or false';
  return Array.isArray(value) ? 'a list' : isTable(value) ? 'a table' : 'something else';
}

/** A frozen copy of a value that is of the same type as `model`. In a list, the first of the model's stands for all. */
function conform(model: ConfigValue | undefined, given: unknown, path: string): ConfigValue {
  const kind = kindOf(given);
  if (model === undefined ? /NaN|else/.test(kind) : kind !== kindOf(model) || /NaN|else/.test(kind)) {
    const allowed =
      model === undefined || model === given ? 'a number, text, true or false, a list or a table' : kindOf(model);
    throw new ProsceniumError(
      'bad-argument',
      `The key ${formatValue(path)} must be ${allowed}, but is ${formatValue(given)}.`,
    );
  }
  if (Array.isArray(given))
    return Object.freeze(
      given.map((item, i) => conform((model as ConfigValue[] | undefined)?.[0], item, `${path}[${i}]`)),
    );
  if (!isTable(given)) return given as Leaf;
  const table = model as ConfigTable | undefined;
  const entries = Object.entries(given).map(([key, value]) => [
    key,
    conform(table && entryOf(table, key, `${path}.`), value, `${path}.${key}`),
  ]);
  return Object.freeze({ ...table, ...(Object.fromEntries(entries) as ConfigTable) });
}

function entryOf(table: ConfigTable, key: string, prefix: string): ConfigValue {
  if (Object.hasOwn(table, key)) return table[key];
  throw new ProsceniumError(
    'unknown-name',
    `The key ${formatValue(prefix + key)} is unknown. ${suggest(key, Object.keys(table))}`,
  );
}

/** Checks some values against the defaults, and lists them by path. */
export function toSheet(defaults: ConfigTable, given: unknown, prefix = '', sheet: Sheet = new Map()): Sheet {
  if (!isTable(given))
    throw new ProsceniumError(
      'bad-argument',
      `${prefix ? `The key ${formatValue(prefix.slice(0, -1))}` : 'A config'} must be a table, but is ${formatValue(given)}.`,
    );
  for (const [key, value] of Object.entries(given)) {
    const model = entryOf(defaults, key, prefix);
    if (isTable(model)) toSheet(model, value, `${prefix}${key}.`, sheet);
    else sheet.set(prefix + key, conform(model, value, prefix + key));
  }
  return sheet;
}

/** TOML, unless it is named or starts as JSON does. */
export async function parseConfig(file: string, bytes: Uint8Array): Promise<unknown> {
  if (bytes.length > MAX_BYTES)
    throw new ProsceniumError('limit', `It is over ${MAX_BYTES} bytes, the limit for a config.`);
  const text = decodeText(bytes).replace(/\r\n?/g, '\n');
  // An editor empties a file just before it writes it, and that must not put every value back to its default.
  if (text.trim() === '') throw badFile('It is empty.');
  if (/\.json$/i.test(file) || /^\s*\{/.test(text)) return parseJson(bytes);
  const { parse } = await onNeed('TOML', () => import('smol-toml'));
  try {
    // DOS tools end a file with Ctrl-Z.
    return parse(text.endsWith('\x1a') ? text.slice(0, -1) : text);
  } catch (error) {
    const { line } = error as { line?: number };
    throw badFile(
      `Its TOML is wrong${line ? ` at line ${line}` : ''} (${messageOf(error)
        .split('\n')[0]
        .replace(/^.*?: /, '')}).`,
    );
  }
}
