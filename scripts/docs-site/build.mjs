// node scripts/docs-site/build.mjs SITE   Writes the manual and the API reference to SITE/docs, and llms.txt to SITE.
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Application, Converter, ReflectionKind } from 'typedoc';
import { BROWSER_TARGET } from '../browser-support.mjs';
import { writeDeclarations } from '../declarations.mjs';
import { ENTRY_POINTS } from '../entry-points.mjs';
import { listPages } from '../manual.mjs';
import { writeLlmsText } from './llms-text.mjs';
import { SiteModel } from './site-model.mjs';
import { createTheme } from './theme.mjs';

const site = process.argv[2];
const outdir = path.join(site, 'docs');
const DECLARATIONS = '.cache/reference';
/** The default theme's scripts that this site does not load. Its main.js and style.css are overwritten by the site's own. */
const UNUSED_ASSETS = ['hierarchy.js', 'icons.js', 'navigation.js', 'search.js'];

/** The reference is generated from the published declarations, so that it shows what a user's editor shows. */
function writeEntryPoints() {
  rmSync(DECLARATIONS, { recursive: true, force: true });
  writeDeclarations(DECLARATIONS);
  const tsconfig = { compilerOptions: { module: 'nodenext', strict: true, types: [] }, include: ['*.d.ts'] };
  writeFileSync(`${DECLARATIONS}/tsconfig.json`, JSON.stringify(tsconfig));
  return Object.entries(ENTRY_POINTS).map(([name, folder]) => {
    const file = `${DECLARATIONS}/${name.replace('/', '-')}.d.ts`;
    writeFileSync(file, `/** @module ${name} */\nexport * from './${folder}/index.js';\n`);
    return file;
  });
}

/** A member that is keyed by a symbol is a brand or a list of option names. Only `[TICK]` is for users to implement. */
function removeBrands(project) {
  const isBrand = ({ name }) => /^\[(?!TICK)[A-Z_]+\]$/.test(name);
  for (const member of Object.values(project.reflections).filter(isBrand)) project.removeReflection(member);
}

/** Lists the members of an options interface under each parameter of that type, which saves the reader a click. */
function expandOptions(project) {
  const isOptions = ({ name, parent }) => parent?.kindOf(ReflectionKind.Module) && name.endsWith('Options');
  for (const options of Object.values(project.reflections).filter(isOptions))
    options.comment?.modifierTags.add('@expand');
}

const app = await Application.bootstrap({
  name: 'Proscenium',
  entryPoints: writeEntryPoints(),
  tsconfig: `${DECLARATIONS}/tsconfig.json`,
  readme: 'README.md',
  projectDocuments: listPages(),
  theme: 'site',
  sort: ['source-order'],
  groupOrder: ['Constructors', 'Properties', 'Accessors', 'Methods', '*'],
  // Otherwise a default such as 10 becomes a code block.
  jsDocCompatibility: { defaultTag: false },
  disableGit: true,
  disableSources: true,
  excludeExternals: true,
  excludePrivate: true,
  skipErrorChecking: true,
  githubPages: false,
  highlightLanguages: ['ts', 'js', 'json', 'sh', 'glsl', 'toml', 'html', 'css', 'http', 'tsx', 'mermaid', 'csv', 'xml'],
  ignoredHighlightLanguages: ['dot'],
  logLevel: 'Warn',
});

// Before members are sorted into groups, which would keep them.
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, (context) => removeBrands(context.project));
const project = await app.convert();
expandOptions(project);
const searchEntries = [];
app.renderer.defineTheme('site', createTheme(new SiteModel(project, DECLARATIONS), searchEntries));
await app.generateDocs(project, outdir);

for (const asset of UNUSED_ASSETS) rmSync(path.join(outdir, 'assets', asset), { force: true });
writeFileSync(path.join(outdir, 'assets/search.json'), JSON.stringify(searchEntries));
await build({
  entryPoints: ['main.mjs', 'style.css'].map((file) => fileURLToPath(new URL(`client/${file}`, import.meta.url))),
  outdir: path.join(outdir, 'assets'),
  bundle: true,
  minify: true,
  format: 'esm',
  target: BROWSER_TARGET,
});
writeLlmsText(site);
if (app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;
