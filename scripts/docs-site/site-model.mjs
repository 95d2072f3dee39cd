import path from 'node:path';
import { ReflectionKind } from 'typedoc';
import { CONTENTS_PAGE, readContents, readPage } from '../manual.mjs';
import { SUBJECT_TITLES, subjectTitleOf } from './subjects.mjs';

const MAX_RELATED_PAGES = 3;
/** A page whose first paragraph names an export is about that export. */
const INTRODUCTION_WEIGHT = 10;
const PAGES_THAT_ONLY_LIST_NAMES = [
  'docs/from-three.md',
  'docs/deprecated.md',
  'docs/architecture.md',
  'docs/performance.md',
];

const toPosix = (file) => file.replaceAll(path.sep, '/');

/** Returns the first sentence of a declaration's doc comment, as plain text. */
export function summaryOf(reflection) {
  const comment = reflection.comment ?? (reflection.signatures?.[0] ?? reflection.getSignature)?.comment;
  const parts = comment?.summary.length > 0 ? comment.summary : comment?.getTag('@deprecated')?.content;
  const text = (parts ?? []).map((part) => part.text).join('');
  return text
    .replaceAll('`', '')
    .replace(/\s+/g, ' ')
    .split(/(?<=\.) (?=[A-Z])/)[0];
}

/** What the site's pages need to know about the whole project: the manual's contents, and the exports by subject. */
export class SiteModel {
  /** `declarations` is the folder of .d.ts files that `project` was converted from. */
  constructor(project, declarations) {
    const fileOf = (document) => toPosix(path.relative('.', project.files.getReflectionPath(document)));
    const documents = new Map(project.documents.map((document) => [fileOf(document), document]));
    const withDocument = (page) => ({ ...page, document: documents.get(page.file), text: readPage(page.file) });
    /** The manual's front page. */
    this.contentsDocument = documents.get(CONTENTS_PAGE);
    this.groups = readContents().map(({ title, pages }) => ({ title, pages: pages.map(withDocument) }));
    this.pages = this.groups.flatMap(({ pages }) => pages);

    const everyExport = project.children.flatMap((entryPoint) => entryPoint.children);
    this.exports = everyExport.filter((each) => !each.kindOf(ReflectionKind.Reference));
    this.exports.sort((a, b) => a.name.localeCompare(b.name, 'en'));
    const fileOfExport = (exported) =>
      toPosix(path.relative(declarations, project.getSymbolIdFromReflection(exported).fileName));
    const titles = new Map(this.exports.map((each) => [each, subjectTitleOf(each.parent.name, fileOfExport(each))]));
    this.subjects = SUBJECT_TITLES.map((title) => ({
      title,
      anchor: title.toLowerCase().replace(/\W+/g, '-'),
      exports: this.exports.filter((exported) => titles.get(exported) === title),
    }));
  }

  /** Tells whether an export is a value that is not deprecated. Lists show these first, and types after them. */
  isCurrentValue(exported) {
    return !exported.isDeprecated() && !exported.kindOf(ReflectionKind.Interface | ReflectionKind.TypeAlias);
  }

  pageOf(document) {
    return this.pages.find((page) => page.document === document);
  }

  /** Returns the subject of an export, or of the export that a member belongs to. */
  subjectOf(reflection) {
    if (!reflection) return undefined;
    return this.subjects.find(({ exports }) => exports.includes(reflection)) ?? this.subjectOf(reflection.parent);
  }

  /** Returns the export or the member that a name such as `Body`, `loadModel()` or `Body.applyForce` refers to. */
  resolve(name) {
    const [, exportName, memberName] = /^(\w+)(?:\.(\w+))?(?:\(\))?$/.exec(name) ?? [];
    const exported = this.exports.find((each) => each.name === exportName);
    return memberName ? exported?.children?.find((member) => member.name === memberName) : exported;
  }

  /** Returns the pages of the manual whose prose mentions an export most often. */
  pagesAbout({ name }) {
    const mention = new RegExp(`\`(new )?${name}\\b`, 'g');
    const candidates = this.pages.filter(({ file }) => !PAGES_THAT_ONLY_LIST_NAMES.includes(file));
    const countIn = (text) => text.match(mention)?.length ?? 0;
    const introductionOf = (text) => text.split('\n\n')[1];
    const counted = candidates.map((page) => ({
      page,
      count: countIn(page.text) + INTRODUCTION_WEIGHT * countIn(introductionOf(page.text)),
    }));
    const ranked = counted.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
    return ranked.slice(0, MAX_RELATED_PAGES).map(({ page }) => page);
  }
}
