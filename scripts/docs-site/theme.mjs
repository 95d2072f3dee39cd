import { DefaultTheme, JSX, PageKind, ReflectionKind } from 'typedoc';
import { renderLayout } from './layout.mjs';
import { linkCodeSpans, renderManualPage } from './manual-page.mjs';
import { renderExport, renderExportList } from './reference-page.mjs';
import { entriesOfExport, entriesOfManualPage } from './search-entries.mjs';

/**
 * A wide table scrolls by itself, so that the page never does. On a phone, a table of text with up to three columns
 * puts the last cell of each row on a line of its own.
 */
function wrapTable(table) {
  const isStacked = table.match(/<th[ >]/g).length <= 3 && !table.includes('text-align:right');
  return `<div class="table${isStacked ? ' stacked' : ''}">${table}</div>`;
}

/**
 * Returns a TypeDoc theme that keeps the default one's Markdown and signatures, and replaces its layout, navigation and
 * search. Each page that it renders adds its entries to `searchEntries`.
 */
export const createTheme = (model, searchEntries) =>
  class SiteTheme extends DefaultTheme {
    render(page) {
      const context = this.getRenderContext(page);
      const { content, ...rest } = this.#renderContent(page, context);
      return renderLayout(model, context, { ...rest, content: content.replace(/<table[^]*?<\/table>/g, wrapTable) });
    }

    #renderContent({ pageKind, model: reflection, url }, context) {
      if (pageKind === PageKind.Index) {
        const content = linkCodeSpans(context.markdown(reflection.readme), model, context);
        return { section: 'home', title: 'Proscenium', content };
      }
      if (pageKind === PageKind.Document) {
        const html = context.markdown(reflection.content);
        const page = model.pageOf(reflection);
        if (!page) return { section: 'manual', title: 'Manual', content: html };
        searchEntries.push(...entriesOfManualPage(html, url, page));
        return { section: 'manual', title: page.title, content: renderManualPage(html, model, context) };
      }
      if (pageKind === PageKind.Hierarchy) {
        const content = `<h1>Class hierarchy</h1>${JSX.renderElement(context.hierarchyTemplate(context.page))}`;
        return { section: 'reference', title: 'Class hierarchy', content };
      }
      if (reflection.kindOf(ReflectionKind.Project | ReflectionKind.Module)) {
        const title = reflection.isProject() ? 'API reference' : reflection.name;
        return { section: 'reference', title, content: renderExportList(model, context) };
      }
      if (model.exports.includes(reflection)) searchEntries.push(...entriesOfExport(reflection, this.router));
      return { section: 'reference', title: reflection.name, content: renderExport(model, context) };
    }
  };
