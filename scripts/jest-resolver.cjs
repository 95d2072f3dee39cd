/** The project's TypeScript imports `./x.js` and means `./x.ts`. Dependencies mean what they say. */
module.exports = (request, options) => {
  const ours = request.startsWith('.') && !options.basedir.slice(options.rootDir?.length).includes('node_modules');
  return options.defaultResolver(ours ? request.replace(/\.js$/, '.ts') : request, options);
};
