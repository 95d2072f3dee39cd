/** The oldest browsers that the engine and the demos run in. The README states them, and lint and the builds hold them. */
export const MIN_BROWSERS = { chrome: 108, firefox: 115, safari: 16 };

/** For esbuild, which would otherwise add syntax that they lack, such as a class's `static {}` block. */
export const BROWSER_TARGET = Object.entries(MIN_BROWSERS).map(([name, version]) => name + version);
