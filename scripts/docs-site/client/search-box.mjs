import { SearchIndex } from './search-index.mjs';

const EXCERPT_LENGTH = 140;

function element(tag, className, text) {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

/** Returns the part of an entry's text that begins a little before the query's first word. */
function excerptOf({ text }, query) {
  const found = text.toLowerCase().indexOf(query.trim().toLowerCase().split(/\s+/)[0]);
  const start = found < EXCERPT_LENGTH / 2 ? 0 : text.indexOf(' ', found - 40) + 1;
  const end = start + EXCERPT_LENGTH;
  return `${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`;
}

/** Makes the header's search box work. `docsUrl` is the folder that the entries' URLs are relative to. */
export function setUpSearchBox(docsUrl) {
  const container = document.getElementById('search');
  const input = container.querySelector('input');
  const popup = document.getElementById('search-popup');
  const results = document.getElementById('results');
  const status = document.getElementById('search-status');
  let loading;
  let selected = 0;

  async function loadIndex() {
    const response = await fetch(new URL('assets/search.json', docsUrl));
    if (!response.ok) throw new Error(`HTTP status ${response.status}`);
    return new SearchIndex(await response.json());
  }

  function setOpen(isOpen) {
    popup.hidden = !isOpen;
    input.setAttribute('aria-expanded', String(isOpen));
  }

  function select(index) {
    const options = [...results.children];
    selected = (index + options.length) % Math.max(options.length, 1);
    options.forEach((option, i) => option.setAttribute('aria-selected', String(i === selected)));
    options[selected]?.scrollIntoView({ block: 'nearest' });
    input.setAttribute('aria-activedescendant', options[selected]?.id ?? '');
  }

  function toOption(entry, index) {
    const isSection = entry.kind === 'Manual' && entry.heading !== entry.page;
    const option = Object.assign(document.createElement('a'), {
      id: `result-${index}`,
      href: new URL(entry.url, docsUrl),
    });
    option.setAttribute('role', 'option');
    option.append(
      element('span', 'title', isSection ? `${entry.page} › ${entry.heading}` : entry.page),
      element('span', 'kind', entry.kind),
      element('span', 'excerpt', excerptOf(entry, input.value)),
    );
    return option;
  }

  async function update() {
    setOpen(input.value.trim() !== '');
    status.textContent = 'Loading the index…';
    try {
      loading ??= loadIndex();
      const entries = (await loading).search(input.value);
      results.replaceChildren(...entries.map(toOption));
      status.textContent = entries.length === 0 ? `Nothing matches "${input.value}".` : '';
      select(0);
    } catch (error) {
      loading = undefined;
      status.textContent = `The search index could not be loaded: ${error.message}`;
    }
  }

  const KEYS = {
    ArrowDown: () => select(selected + 1),
    ArrowUp: () => select(selected - 1),
    Enter: () => popup.hidden || results.children[selected]?.click(),
    Escape: () => setOpen(false),
  };

  input.addEventListener('input', update);
  input.addEventListener('focus', update);
  input.addEventListener('keydown', (event) => {
    if (!Object.hasOwn(KEYS, event.key) || event.isComposing) return;
    event.preventDefault();
    KEYS[event.key]();
  });
  results.addEventListener('click', () => setOpen(false));
  for (const type of ['pointerdown', 'focusin'])
    document.addEventListener(type, ({ target }) => container.contains(target) || setOpen(false));
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input) return;
    event.preventDefault();
    input.focus();
  });
}
