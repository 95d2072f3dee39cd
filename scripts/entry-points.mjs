/** The package's entry points: what a game imports, and the folder of lib/ whose index.ts it gets. */
export const ENTRY_POINTS = {
  proscenium: '.',
  'proscenium/extend': 'extend',
  'proscenium/math': 'core/math',
  'proscenium/testing': 'tools/testing',
  'proscenium/media': 'media',
  'proscenium/graphs': 'kits/graph-viewer',
};

/** `testing` for `proscenium/testing`, and `proscenium` for the main entry point. */
export const shortNameOf = (entryPoint) => entryPoint.split('/').at(-1);
