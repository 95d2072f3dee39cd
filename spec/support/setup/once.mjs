/** Runs `task` once in a Jest run, however many of the projects' setups ask for it. Watch mode runs it each time. */
export function oncePerRun(runConfig, name, task) {
  // Jest may load this module afresh for each project, so the record is kept on the global object.
  globalThis.specSetups ??= new WeakMap();
  if (!globalThis.specSetups.has(runConfig)) globalThis.specSetups.set(runConfig, {});
  const started = globalThis.specSetups.get(runConfig);
  started[name] ??= task();
  return started[name];
}
