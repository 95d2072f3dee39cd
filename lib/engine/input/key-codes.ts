import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';

// Each line is a prefix followed by its suffixes. Every game bundles this list, so it is kept compact.
const FAMILIES = `Key A B C D E F G H I J K L M N O P Q R S T U V W X Y Z
Digit 0 1 2 3 4 5 6 7 8 9
Numpad 0 1 2 3 4 5 6 7 8 9 Add Subtract Multiply Divide Decimal Comma Equal Enter
F 1 2 3 4 5 6 7 8 9 10 11 12
Arrow Left Right Up Down
Page Up Down
Alt Left Right
Control Left Right
Meta Left Right
Shift Left Right
Bracket Left Right
Intl Backslash Ro Yen
 Backquote Backslash Backspace CapsLock NumLock ScrollLock Comma Equal Enter ContextMenu Delete End Escape Home Insert Minus Pause Period PrintScreen Quote Semicolon Slash Space Tab`;

type Split<Text, By extends string, Found = never> = Text extends `${infer First}${By}${infer Rest}`
  ? Split<Rest, By, Found | First>
  : Found | Text;
type Members<Family> = Family extends `${infer Prefix} ${infer Suffixes}`
  ? `${Prefix}${Split<Suffixes, ' '> & string}`
  : never;
type ListedCode = Members<Split<typeof FAMILIES, '\n'>>;

/** A physical key, named as in `KeyboardEvent.code`: `'KeyW'`, `'Digit1'`, `'ArrowUp'`, `'Space'`. */
export type KeyCode =
  | `Key${'A' | 'B' | 'C' | 'D' | 'E' | 'F' | 'G' | 'H' | 'I' | 'J' | 'K' | 'L' | 'M'}`
  | `Key${'N' | 'O' | 'P' | 'Q' | 'R' | 'S' | 'T' | 'U' | 'V' | 'W' | 'X' | 'Y' | 'Z'}`
  | `${'Digit' | 'Numpad'}${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}`
  | `Numpad${'Add' | 'Subtract' | 'Multiply' | 'Divide' | 'Decimal' | 'Comma' | 'Equal' | 'Enter'}`
  | `F${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12}`
  | `Arrow${'Left' | 'Right' | 'Up' | 'Down'}`
  | `Page${'Up' | 'Down'}`
  | `${'Alt' | 'Control' | 'Meta' | 'Shift' | 'Bracket'}${'Left' | 'Right'}`
  | `Intl${'Backslash' | 'Ro' | 'Yen'}`
  | 'Backquote'
  | 'Backslash'
  | 'Backspace'
  | 'CapsLock'
  | 'NumLock'
  | 'ScrollLock'
  | 'Comma'
  | 'Equal'
  | 'Enter'
  | 'ContextMenu'
  | 'Delete'
  | 'End'
  | 'Escape'
  | 'Home'
  | 'Insert'
  | 'Minus'
  | 'Pause'
  | 'Period'
  | 'PrintScreen'
  | 'Quote'
  | 'Semicolon'
  | 'Slash'
  | 'Space'
  | 'Tab';

/** @internal */
export const KEY_CODES: ReadonlySet<string> = /* @__PURE__ */ (() =>
  new Set(
    FAMILIES.split('\n').flatMap((family) => {
      const [prefix, ...suffixes] = family.split(' ');
      return suffixes.map((suffix) => prefix + suffix);
    }),
  ))();

/** @internal Callers pass a `KeyCode`, so this compiles only while `KeyCode` and `FAMILIES` list the same keys. */
export function checkKey(code: ListedCode): KeyCode {
  if (KEY_CODES.has(code)) return code;
  // A user who writes 'w' means 'KeyW', which edit distance alone would not suggest.
  const intended = String(code).replace(/^[a-z]$/i, 'Key$&');
  throw new ProsceniumError(
    'unknown-name',
    `No key has the code ${formatValue(code)}. ${suggest(intended, KEY_CODES)}`,
  );
}
