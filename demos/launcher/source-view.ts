import { element } from '../element.js';

const KEYWORDS =
  'async|await|class|const|constructor|else|export|extends|false|for|from|function|get|if|import|interface|let|new|' +
  'null|of|override|readonly|return|static|super|this|true|try|catch|type|undefined|void|while';

const TOKENS = {
  comment: String.raw`//.*|/\*[^]*?\*/`,
  string: String.raw`'[^'\n]*'|\x60[^\x60]*\x60`,
  keyword: String.raw`\b(?:${KEYWORDS})\b`,
  number: String.raw`\b\d[\d_.]*\b`,
  type: String.raw`\b[A-Z]\w*\b`,
};

function highlight(code: string): (Node | string)[] {
  const kinds = Object.keys(TOKENS);
  const pattern = new RegExp(
    Object.values(TOKENS)
      .map((source) => `(${source})`)
      .join('|'),
  );
  // Splitting gives the text between tokens, then one entry for each kind, of which one is set.
  return code.split(pattern).flatMap((text, i): (Node | string)[] => {
    const className = kinds[(i % (kinds.length + 1)) - 1];
    return !text ? [] : [className ? element('span', { className }, text) : text];
  });
}

/** Shows a demo's files under a row of tabs: the one named after the demo first. */
export function showSource(container: HTMLElement, demo: string, files: Record<string, string>): void {
  const code = element('code');
  const names = Object.keys(files).sort((a, b) => Number(b === `${demo}.ts`) - Number(a === `${demo}.ts`));
  const tabs = names.map((name) => element('button', { type: 'button', onclick: () => open(name) }, name));
  const open = (name: string): void => {
    code.replaceChildren(...highlight(files[name]));
    for (const tab of tabs) tab.setAttribute('aria-pressed', String(tab.textContent === name));
  };
  open(names[0]);
  container.replaceChildren(element('div', { className: 'tabs' }, ...tabs), element('pre', { tabIndex: 0 }, code));
}
