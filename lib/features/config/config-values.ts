import { messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { typeOf } from '../../core/type-of.js';
import { loadDecoder } from '../../formats/decoders/lazy-import.js';
import { badFile } from '../../formats/file-errors.js';
import { parseJson } from '../../formats/json.js';
import { decodeText } from '../../formats/text.js';

/** A value in a config: a number, a string, a boolean, a list of values or a nested table. */
export type ConfigValue = number | string | boolean | readonly ConfigValue[] | ConfigTable;
/** A group of config values by key, which is a table in TOML or an object in JSON. */
export interface ConfigTable {
  [key: string]: ConfigValue;
}

/** Values by path, such as `player.speed`. A list counts as one value. */
export type FlatConfig = Map<string, ConfigValue>;

const MAX_BYTES = 1 << 20;

export const isTable = (value: unknown): value is ConfigTable => typeOf(value) === 'Object';

function describeType(value: unknown): string {
  if (typeof value === 'number') return Number.isNaN(value) ? 'NaN' : 'a number';
  if (typeof value === 'string') return 'a string';
  if (typeof value === 'boolean') return 'true or false';
  if (Array.isArray(value)) return 'a list';
  return isTable(value) ? 'a table' : 'something else';
}

/** Returns a frozen copy of a value, which must have the type of `template`. List items must match its first item. */
function conform(template: ConfigValue | undefined, given: unknown, path: string): ConfigValue {
  const kind = describeType(given);
  if (template === undefined ? /NaN|else/.test(kind) : kind !== describeType(template) || /NaN|else/.test(kind)) {
    const allowed =
      template === undefined || template === given
        ? 'a number, a string, true or false, a list or a table'
        : describeType(template);
    throw new ProsceniumError(
      'bad-argument',
      `The key ${formatValue(path)} must be ${allowed}, but is ${formatValue(given)}.`,
    );
  }
  if (Array.isArray(given))
    return Object.freeze(
      given.map((item, i) => conform((template as ConfigValue[] | undefined)?.[0], item, `${path}[${i}]`)),
    );
  if (!isTable(given)) return given as ConfigValue;
  const table = template as ConfigTable | undefined;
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

/** Validates values against the defaults, and returns them by path. */
export function flattenConfig(
  defaults: ConfigTable,
  given: unknown,
  prefix = '',
  flat: FlatConfig = new Map(),
): FlatConfig {
  if (!isTable(given))
    throw new ProsceniumError(
      'bad-argument',
      `${prefix ? `The key ${formatValue(prefix.slice(0, -1))}` : 'A config'} must be a table, but is ${formatValue(given)}.`,
    );
  for (const [key, value] of Object.entries(given)) {
    const template = entryOf(defaults, key, prefix);
    if (isTable(template)) flattenConfig(template, value, `${prefix}${key}.`, flat);
    else flat.set(prefix + key, conform(template, value, prefix + key));
  }
  return flat;
}

/** Parses a config as JSON if its name ends in `.json` or its text starts with `{`, and otherwise as TOML. */
export async function parseConfig(file: string, bytes: Uint8Array): Promise<unknown> {
  if (bytes.length > MAX_BYTES)
    throw new ProsceniumError('limit', `It is over ${MAX_BYTES} bytes, the limit for a config.`);
  const text = decodeText(bytes).replace(/\r\n?/g, '\n');
  // An editor may truncate a file just before writing it, and that must not reset every value to its default.
  if (text.trim() === '') throw badFile('It is empty.');
  if (/\.json$/i.test(file) || /^\s*\{/.test(text)) return parseJson(bytes);
  const { parse } = await loadDecoder('TOML', () => import('smol-toml'));
  try {
    // DOS tools end a file with Ctrl-Z.
    return parse(text.endsWith('\x1a') ? text.slice(0, -1) : text);
  } catch (error) {
    const { line } = error as { line?: number };
    throw badFile(
      `Its TOML is invalid${line ? ` at line ${line}` : ''} (${messageOf(error)
        .split('\n')[0]
        .replace(/^.*?: /, '')}).`,
    );
  }
}
