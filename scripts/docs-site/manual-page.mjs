// The content of a page of the manual.
import { existsSync } from 'node:fs';
import { ReflectionKind } from 'typedoc';
import { link, textOf } from './html.mjs';

/** A code span, or an element inside which no link may be added. */
const CODE_SPAN = /<(pre|a|h\d)\b[^]*?<\/\1>|<code>([\w./()]+)<\/code>/g;
const MIN_SECTIONS_FOR_OUTLINE = 4;

/** `box` or `play` in a code span is more often an option or a method than the function of that name. */
const isAmbiguous = (name, target) => /^[a-z\d]+$/.test(name) && !target.kindOf(ReflectionKind.Class);

function targetOf(name, model, { urlTo, relativeURL }) {
  const [, demo] = /^demos\/(\w+)\/?$/.exec(name) ?? [];
  if (demo)
    return existsSync(`demos/${demo}/main.ts`) && demo !== 'launcher' && `${relativeURL('../index.html')}#${demo}`;
  const target = model.resolve(name);
  return target && !isAmbiguous(name, target) && urlTo(target);
}

/** Links each code span that names an export to its reference page, and each that names a demo's folder to the demo. */
export function linkCodeSpans(html, model, context) {
  return html.replace(CODE_SPAN, (whole, _skipped, name) => {
    const href = name && targetOf(name, model, context);
    return href ? `<a href="${href}">${whole}</a>` : whole;
  });
}

/** Adds a list of the page's sections after its first paragraph. */
function addOutline(html) {
  const links = Array.from(html.matchAll(/<h2 id="(.*?)".*?>(.*?)<\/h2>/g), ([, id, title]) =>
    link(`#${id}`, textOf(title)),
  );
  if (links.length < MIN_SECTIONS_FOR_OUTLINE) return html;
  const outline = `<nav class="outline" aria-label="On this page">${links.join('')}</nav>`;
  return html.replace('</p>', () => `</p>${outline}`);
}

function previousAndNext(model, { page, urlTo }) {
  const index = model.pages.indexOf(model.pageOf(page.model));
  const previous = model.pages[index - 1];
  const next = model.pages[index + 1];
  const links = [
    previous && link(urlTo(previous.document), `← ${previous.title}`),
    next && link(urlTo(next.document), `${next.title} →`),
  ];
  return `<nav class="pager" aria-label="Previous and next page">${links.map((each) => each ?? '<span></span>').join('')}</nav>`;
}

/** `html` is the page's rendered Markdown. */
export function renderManualPage(html, model, context) {
  return addOutline(linkCodeSpans(html, model, context)) + previousAndNext(model, context);
}
