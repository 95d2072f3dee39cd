// What surrounds the content of every page: the header with the search box, and the sidebar.
import { escapeHtml, link } from './html.mjs';

const LOGO_PATH = 'M2 22V3h20v19h-4v-9a6 6 0 0 0-12 0v9z';
const LOGO = `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24' aria-hidden='true'><path fill='#f0b24a' d='${LOGO_PATH}'/></svg>`;

const list = (links) => `<ul>${links.map((each) => `<li>${each}</li>`).join('')}</ul>`;

const group = (title, isOpen, links) =>
  `<details${isOpen ? ' open' : ''}><summary>${escapeHtml(title)}</summary>${list(links)}</details>`;

function manualSidebar(model, { urlTo, page }) {
  const isCurrent = ({ document }) => document === page.model;
  const toLink = (each) => link(urlTo(each.document) || '#', each.title, isCurrent(each));
  return model.groups.map(({ title, pages }, i) => group(title, i === 0 || pages.some(isCurrent), pages.map(toLink)));
}

/** Only the current subject lists its exports, as a list of them all would be most of every page. */
function referenceSidebar(model, { urlTo, relativeURL, page }) {
  const current = model.subjectOf(page.model);
  const isListed = (exported) => exported === page.model || model.isCurrentValue(exported);
  const toLink = (exported) => link(urlTo(exported) || '#', exported.name, exported === page.model);
  return model.subjects.map((subject) =>
    subject === current
      ? group(subject.title, true, subject.exports.filter(isListed).map(toLink))
      : `<p>${link(`${relativeURL('modules.html')}#${subject.anchor}`, subject.title)}</p>`,
  );
}

/** Returns a whole HTML page. `context` is TypeDoc's render context, and `section` is 'home', 'manual' or 'reference'. */
export function renderLayout(model, context, { title, section, content }) {
  const { relativeURL, urlTo } = context;
  const sidebar = (section === 'reference' ? referenceSidebar : manualSidebar)(model, context);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(section === 'home' ? title : `${title} | Proscenium`)}</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(LOGO)}">
<link rel="stylesheet" href="${relativeURL('assets/highlight.css')}">
<link rel="stylesheet" href="${relativeURL('assets/style.css')}">
<script type="module" src="${relativeURL('assets/main.js')}"></script>
</head>
<body>
<header>
<a class="brand" href="${relativeURL('index.html')}">${LOGO}<span>Proscenium</span></a>
<nav aria-label="Site">
${link(urlTo(model.contentsDocument) || '#', 'Manual', section === 'manual')}
${link(relativeURL('modules.html'), 'Reference', section === 'reference')}
${link(relativeURL('../index.html'), 'Demos')}
</nav>
<div id="search" role="search">
<input type="search" role="combobox" placeholder="Search" aria-label="Search the manual and the reference" aria-controls="results" aria-expanded="false" aria-autocomplete="list" autocomplete="off" autocapitalize="off" spellcheck="false" maxlength="100">
<div id="search-popup" hidden><div id="results" role="listbox" aria-label="Search results"></div><p id="search-status" role="status"></p></div>
</div>
</header>
<div class="columns">
<details id="sidebar" open><summary>Contents</summary><nav aria-label="Contents">${sidebar.join('')}</nav></details>
<main>${content}</main>
</div>
</body>
</html>
`;
}
