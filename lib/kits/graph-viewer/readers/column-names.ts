/** Words that commonly name a column of node ids, in English, German, French and Spanish. */
const COLUMN_WORDS = `id name node vertex source target from to head tail subject object parent child ancestor descendant
  employee manager boss worker supervisor subordinate reports mentor mentee advisor teacher student person people user
  member friend contact follower followee following follows followed sender receiver recipient caller callee buyer seller
  customer supplier vendor lender borrower payer payee author coauthor paper citing cited actor movie character company
  owner product item group team package module dependency dependent depends task predecessor successor prerequisite
  origin destination departure arrival city country airport station exporter importer page link predator prey winner
  loser cause effect input output client server gene protein
  von nach quelle ziel mitarbeiter vorgesetzter chef absender empfänger knoten
  cible employé responsable expéditeur destinataire nom
  origen destino empleado jefe remitente destinatario nombre`;

let columnWords: Set<string> | undefined;

/** Splits a cell into lowercase words. `parentId` and `Parent ID` both become `parent` and `id`. */
function wordsOf(cell: string): string[] {
  const spaced = cell.normalize().replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return spaced.toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? [];
}

function hasColumnWord(cell: string): boolean {
  columnWords ??= new Set(COLUMN_WORDS.split(/\s+/));
  const known = columnWords;
  const words = wordsOf(cell);
  // "user 17" is an id, and so is an email address or a URL.
  return !/[\p{N}@/:]/u.test(cell) && words.some((word) => known.has(word) || known.has(word.replace(/s$/, '')));
}

/** Returns the text before the last word of a cell, if that word is one of `endings`. */
function stemOf(cell: string, endings: readonly string[]): string | undefined {
  const words = wordsOf(cell);
  return words.length > 1 && endings.includes(words.pop()!) ? words.join(' ') : undefined;
}

/** Whether two cells are a pair like `Gene 1,Gene 2` or `user_a,user_b`, and no id below has the same pattern. */
function areNumberedPair(source: string, target: string, ids: readonly string[]): boolean {
  const stem = stemOf(source, ['1', 'a']);
  if (stem === undefined || stem !== stemOf(target, ['2', 'b'])) return false;
  return !ids.some((id) => wordsOf(id).slice(0, -1).join(' ') === stem);
}

const isCode = (cell: string): boolean => /[\p{N}@]/u.test(cell);

/** Whether two cells read more like the names of columns than like the `ids` in the rows below them. */
export function looksLikeColumnNames(source: string, target: string, ids: readonly string[]): boolean {
  if (hasColumnWord(source) && hasColumnWord(target)) return true;
  if (areNumberedPair(source, target, ids)) return true;
  return ids.length > 2 && ids.every(isCode) && !isCode(source) && !isCode(target);
}
