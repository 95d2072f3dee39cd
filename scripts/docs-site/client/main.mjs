// The script of every page of the manual and the reference. It is served from docs/assets/.
import { setUpSearchBox } from './search-box.mjs';

const COPIED_LABEL_MILLISECONDS = 1500;

/** On a narrow screen the sidebar is above the content, so it starts closed. The width is that of style.css. */
function setUpSidebar() {
  const sidebar = document.getElementById('sidebar');
  const narrow = matchMedia('(max-width: 899px)');
  const update = () => (sidebar.open = !narrow.matches);
  narrow.addEventListener('change', update);
  update();
  sidebar.classList.add('ready');
}

function setUpCopyButton(button) {
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(button.previousElementSibling.innerText);
      button.textContent = 'Copied';
    } catch {
      button.textContent = 'Could not copy';
    }
    setTimeout(() => (button.textContent = 'Copy'), COPIED_LABEL_MILLISECONDS);
  });
}

setUpSidebar();
setUpSearchBox(new URL('..', import.meta.url));
document.querySelectorAll('pre > button').forEach(setUpCopyButton);
