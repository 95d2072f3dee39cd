import { readdirSync } from 'node:fs';

export const DEMOS = readdirSync('demos').filter((name) => !/^(art|launcher|public)$|\./.test(name));

/** Enough of a page for the viewers' file pickers, which are HTML. */
const element = () => new Proxy({ style: {} }, { get: (own, name) => own[name] ?? ((child) => child) });

export function standInForPage() {
  Object.assign(globalThis, { document: { createElement: element }, addEventListener() {} });
  jest.spyOn(console, 'warn').mockImplementation(() => {});
}

/** Starts a demo as the launcher does, up to the moment that it asks for its run. Returns the arguments of that `run`. */
export function startDemo(start, engine) {
  let asked;
  const run = jest.spyOn(engine, 'run').mockImplementation((...given) => ((asked = given), new Promise(() => {})));
  void start({ engine, panel: element(), signal: new AbortController().signal });
  run.mockRestore();
  return asked;
}
