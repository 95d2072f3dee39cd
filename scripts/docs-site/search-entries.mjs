// What the search box searches. An entry is `{ kind, url, page, heading, text, keywords?, weight? }`, with a URL
// relative to docs/.
import { ReflectionKind } from 'typedoc';
import { textOf } from './html.mjs';
import { summaryOf } from './site-model.mjs';

/** Multiplies the score of a page's sections. The introduction ranks higher, and pages about the project itself lower. */
const PAGE_WEIGHTS = {
  'docs/flow.md': 2,
  'docs/architecture.md': 0.3,
  'docs/deprecated.md': 0.3,
  'docs/performance.md': 0.3,
};
const MEMBER_WEIGHT = 0.5;

/** Returns an entry for each section of a page of the manual. */
export function entriesOfManualPage(html, url, { file, title, summary }) {
  const common = { kind: 'Manual', page: title };
  return html.split(/(?=<h[23] id=)/).map((section) => {
    const [heading, level, id, headingHtml] = /<h(\d) id="(.*?)".*?>(.*?)<\/h\d>/.exec(section);
    const text = textOf(section.replace(heading, ''));
    if (level === '1') return { ...common, url, heading: title, keywords: summary, text };
    return { ...common, url: `${url}#${id}`, heading: textOf(headingHtml), text, weight: PAGE_WEIGHTS[file] };
  });
}

/** Returns an entry for an export, and one for each member that it declares itself. */
export function entriesOfExport(exported, router) {
  const toEntry = (reflection, page) => ({
    kind: reflection.isDeprecated() ? 'Deprecated' : ReflectionKind.singularString(reflection.kind),
    url: router.getFullUrl(reflection),
    page,
    heading: reflection.name,
    text: summaryOf(reflection),
    weight: reflection === exported ? undefined : MEMBER_WEIGHT,
  });
  const isOwn = (member) => !member.inheritedFrom && !member.overwrites && !member.kindOf(ReflectionKind.Constructor);
  const members = exported.children?.filter(isOwn) ?? [];
  return [
    toEntry(exported, exported.name),
    ...members.map((member) => toEntry(member, `${exported.name}.${member.name}`)),
  ];
}
