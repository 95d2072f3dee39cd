import MiniSearch from 'minisearch';

const MAX_RESULTS = 20;
/** How many pages of the manual and classes come before the other exports and the members. */
const MAX_LEADING_RESULTS = 6;
const STOP_WORDS = new Set('a an and can do does for how i in is it my of on the to with'.split(' '));

const wordsIn = (text) => text.match(/[\p{L}\d]+/gu) ?? [];

/** Returns the terms to index. A word such as `applyForce` is indexed whole, and as each of its parts. */
const tokenize = (text) =>
  wordsIn(text).flatMap((word) => {
    const parts = word.split(/(?<=[a-z])(?=[A-Z])/);
    return parts.length > 1 ? [word, ...parts] : [word];
  });

/** Only an identifier is written like `applyForce`. A plain word such as "scene" is also the name of many members. */
const isCamelCase = (query) => /^[a-z]+[A-Z]/.test(query.trim());

/** Makes "shadows" match "shadow", "bodies" match "body", and "raycasting" match "raycast". */
const stem = (word) =>
  word
    .replace(/(?<=...)ies$/, 'y')
    .replace(/(?<=..[^s])s$/, '')
    .replace(/(?<=....)ing$/, '')
    .replace(/(?<=...)e$/, '');

function processTerm(term) {
  const word = term.toLowerCase();
  return STOP_WORDS.has(word) ? null : stem(word);
}

/** Returns the stemmed words of a query or a heading, between spaces, for finding one in the other. */
const phraseOf = (text) => ` ${wordsIn(text).map(processTerm).filter(Boolean).join(' ')} `;

/** Words that stand together, above all in a heading, are a better match than the same words apart. */
function phraseBoost({ heading, text, keywords = '' }, phrase) {
  if (phraseOf(heading) === phrase) return 5;
  if (phraseOf(heading).includes(phrase)) return 4;
  return phraseOf(`${keywords} ${text}`).includes(phrase) ? 2 : 1;
}

const SEARCH_OPTIONS = {
  boost: { heading: 4, page: 2, keywords: 2 },
  tokenize: wordsIn,
  prefix: (_term, i, terms) => i === terms.length - 1,
};
/** Each is tried only if those before it find nothing: every word, every word with typing errors, and then any word. */
const STRATEGIES = [{ combineWith: 'AND' }, { combineWith: 'AND', fuzzy: 0.25 }, { combineWith: 'OR' }];

/** Keeps the first section of each page of the manual, and every entry of the reference. */
function withOneSectionPerPage(entries) {
  const firstSectionOf = (page) => entries.find((entry) => entry.kind === 'Manual' && entry.page === page);
  return entries.filter((entry) => entry.kind !== 'Manual' || entry === firstSectionOf(entry.page));
}

/** A full-text index of the manual and the reference. `entries` come from ../search-entries.mjs. */
export class SearchIndex {
  #entries;
  #index = new MiniSearch({ fields: ['heading', 'page', 'keywords', 'text'], tokenize, processTerm });

  constructor(entries) {
    this.#entries = entries;
    this.#index.addAll(entries.map((entry, id) => ({ id, ...entry })));
  }

  /**
   * Returns the best entries, at most one for each page of the manual. An export with exactly the query's name comes
   * first, as does a member if the query is in camel case. Then come pages of the manual and classes, and
   * then other exports and members.
   */
  search(query) {
    const name = query.trim().toLowerCase().replace(/\(\)$/, '');
    const ranked = this.#rank(query);
    const exact = this.#entries.filter((entry) => entry.kind !== 'Manual' && entry.page.toLowerCase() === name);
    const members = isCamelCase(query) ? ranked.filter(({ heading }) => heading.toLowerCase() === name) : [];
    const leading = ranked.filter(({ kind }) => kind === 'Manual' || kind === 'Class').slice(0, MAX_LEADING_RESULTS);
    return [...new Set([...exact, ...members, ...leading, ...ranked])].slice(0, MAX_RESULTS);
  }

  #match(query) {
    for (const strategy of STRATEGIES) {
      const matches = this.#index.search(query, { ...SEARCH_OPTIONS, ...strategy });
      if (matches.length > 0) return matches;
    }
    return [];
  }

  #rank(query) {
    const phrase = phraseOf(query);
    const scored = this.#match(query).map(({ id, score }) => {
      const entry = this.#entries[id];
      return { entry, score: score * phraseBoost(entry, phrase) * (entry.weight ?? 1) };
    });
    const entries = scored.sort((a, b) => b.score - a.score).map(({ entry }) => entry);
    return withOneSectionPerPage(entries);
  }
}
