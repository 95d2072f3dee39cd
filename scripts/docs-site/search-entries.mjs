// What the search box searches. An entry is `{ kind, url, page, heading, text }`, with a URL relative to docs/.
import { ReflectionKind } from 'typedoc';
import { textOf } from './html.mjs';
import { summaryOf } from './site-model.mjs';

/** Returns an entry for each section of a page of the manual. */
export function entriesOfManualPage(html, url, { title, summary }) {
  return html.split(/(?=<h[23] id=)/).map((section) => {
    const [heading, level, id, headingHtml] = /<h(\d) id="(.*?)".*?>(.*?)<\/h\d>/.exec(section);
    const text = textOf(section.replace(heading, ''));
    if (level === '1') return { kind: 'Manual', url, page: title, heading: title, keywords: summary, text };
    return { kind: 'Manual', url: `${url}#${id}`, page: title, heading: textOf(headingHtml), text };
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
    isMember: reflection !== exported,
  });
  const isOwn = (member) => !member.inheritedFrom && !member.overwrites && !member.kindOf(ReflectionKind.Constructor);
  const members = exported.children?.filter(isOwn) ?? [];
  return [
    toEntry(exported, exported.name),
    ...members.map((member) => toEntry(member, `${exported.name}.${member.name}`)),
  ];
}
