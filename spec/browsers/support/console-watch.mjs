/**
 * For a page's first script. `takePageComplaints()` then gives what a console would have shown in red or yellow. WebKit's
 * WebDriver gives no access to the console, and Puppeteer misses the exceptions of a frame from another site.
 */
export function watchConsole() {
  const complaints = [];
  for (const level of ['error', 'warn']) {
    const original = console[level];
    console[level] = (...parts) => {
      complaints.push(parts.join(' '));
      original(...parts);
    };
  }
  const onError = ({ message, target }) => complaints.push(message ?? `Could not load ${target.src ?? target.href}`);
  addEventListener('error', onError, { capture: true });
  addEventListener('unhandledrejection', ({ reason }) => complaints.push(`Unhandled: ${reason}`));

  const { fetch } = globalThis;
  globalThis.fetch = async (...given) => {
    const response = await fetch(...given);
    if (response.status >= 400) complaints.push(`${response.status} for ${response.url}`);
    return response;
  };

  const contexts = new Set();
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (type, options) {
    const context = getContext.call(this, type, options);
    if (context && type === 'webgl2') contexts.add(context);
    return context;
  };

  globalThis.takePageComplaints = () => {
    for (const gl of contexts) {
      const error = gl.isContextLost() ? 0 : gl.getError();
      if (error) complaints.push(`WebGL error 0x${error.toString(16)}`);
    }
    return complaints.splice(0);
  };
}
