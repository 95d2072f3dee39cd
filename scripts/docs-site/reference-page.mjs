// The content of the API reference's pages.
import { JSX, ReflectionKind } from 'typedoc';
import { escapeHtml, link } from './html.mjs';
import { summaryOf } from './site-model.mjs';

const KINDS = [
  ['Classes', ReflectionKind.Class],
  ['Functions', ReflectionKind.Function],
  ['Constants', ReflectionKind.Variable | ReflectionKind.Namespace],
];

/** TypeDoc also adds this link for types that its hierarchy page omits. The reference's front page links there instead. */
const HIERARCHY_LINK = / \(<a href="[./]*hierarchy\.html#.*?<\/a>\)/;

function definitionList(exports, { urlTo }) {
  const rows = exports.map((each) => `<dt>${link(urlTo(each), each.name)}</dt><dd>${escapeHtml(summaryOf(each))}</dd>`);
  return `<dl class="exports">${rows.join('')}</dl>`;
}

function linkList(title, exports, { urlTo }) {
  if (exports.length === 0) return '';
  return `<h3>${title}</h3><p class="names">${exports.map((each) => link(urlTo(each), each.name)).join(' ')}</p>`;
}

function renderSubject({ title, anchor }, exports, model, context) {
  const values = exports.filter((each) => model.isCurrentValue(each));
  const deprecated = exports.filter((each) => each.isDeprecated());
  const types = exports.filter((each) => !values.includes(each) && !deprecated.includes(each));
  const lists = KINDS.map(([heading, kind]) => [heading, values.filter((each) => each.kindOf(kind))])
    .filter(([, ofKind]) => ofKind.length > 0)
    .map(([heading, ofKind]) => `<h3>${heading}</h3>${definitionList(ofKind, context)}`);
  return `<h2 id="${anchor}">${escapeHtml(title)}</h2>${lists.join('')}${linkList('Types', types, context)}${linkList('Deprecated', deprecated, context)}`;
}

/** Lists the exports by subject: all of them on the reference's front page, or those of one entry point on its page. */
export function renderExportList(model, context) {
  const { model: container } = context.page;
  const entryPoints = container.isProject() ? container.children : [container];
  const children = entryPoints.flatMap((entryPoint) => entryPoint.children);
  const listed = new Set(children.map((child) => child.tryGetTargetReflection?.() ?? child));
  const sections = model.subjects
    .map((subject) => [subject, subject.exports.filter((each) => listed.has(each))])
    .filter(([, exports]) => exports.length > 0)
    .map(([subject, exports]) => renderSubject(subject, exports, model, context));
  if (!container.isProject()) return `<h1>${escapeHtml(container.name)}</h1>${sections.join('')}`;
  const links = entryPoints.map((entryPoint) => link(context.urlTo(entryPoint), entryPoint.name));
  return `<h1>API reference</h1>
<p>This page lists every export by subject. They are also listed by entry point (${links.join(', ')}), and by ${link('hierarchy.html', 'base class')}.</p>
${sections.join('')}`;
}

/** Returns the class that first declares an inherited member. */
const declaringClassOf = (member) => member.inheritedFrom.name.split('.')[0];

function withDescendants(reflection) {
  const all = [reflection];
  reflection.traverse((child) => void all.push(...withDescendants(child)));
  return all;
}

/** A class that is exported only as a type appears as an interface, and can be told by its `destroy` method. */
const isClassLike = (exported) =>
  exported.kindOf(ReflectionKind.Class) || exported.children?.some((member) => member.name === 'destroy');

/** A class's inherited members are only links, so that its own members stand out. Each keeps its anchor on this page. */
function renderInherited(members, model, { getAnchor, router, urlTo }) {
  const baseNames = [...new Set(members.map(declaringClassOf))];
  return baseNames.map((baseName) => {
    const links = members
      .filter((member) => declaringClassOf(member) === baseName)
      .map((member) => {
        const anchors = withDescendants(member)
          .filter((each) => router.hasUrl(each))
          .map(getAnchor);
        const targets = anchors.map((anchor) => `<span id="${anchor}"></span>`).join('');
        return targets + link(urlTo(model.resolve(`${baseName}.${member.name}`) ?? member), member.name);
      });
    return `<h2>Inherited from ${escapeHtml(baseName)}</h2><p class="names">${links.join(' ')}</p>`;
  });
}

/** Renders a class, an interface, a function, a type or a constant. */
export function renderExport(model, context) {
  const { page, urlTo, relativeURL } = context;
  const exported = page.model;
  const subject = model.subjectOf(exported);
  const isInherited = (member) =>
    isClassLike(exported) && member.inheritedFrom && !member.kindOf(ReflectionKind.Constructor);
  const inherited = exported.children?.filter(isInherited) ?? [];
  for (const group of exported.groups ?? []) group.children = group.children.filter((member) => !isInherited(member));

  const entryPoint = exported.parent.kindOf(ReflectionKind.Module) && exported.parent.name;
  const kind = ReflectionKind.singularString(exported.kind);
  const facts = [
    entryPoint
      ? `${kind}, exported by <code>${entryPoint}</code>.`
      : `${kind}, in <code>${exported.parent.name}</code>.`,
  ];
  const pages = model.pagesAbout(exported).map(({ document, title }) => link(urlTo(document), title));
  if (pages.length > 0) facts.push(`In the manual: ${pages.join(', ')}.`);
  return `<p class="breadcrumb">${link(`${relativeURL('modules.html')}#${subject.anchor}`, subject.title)}</p>
<h1${exported.isDeprecated() ? ' class="deprecated"' : ''}>${escapeHtml(exported.name)}</h1>
<p class="facts">${facts.join(' ')}</p>
${JSX.renderElement(context.reflectionTemplate(page)).replace(HIERARCHY_LINK, '')}${renderInherited(inherited, model, context).join('')}`;
}
