// node scripts/reference.mjs FOLDER   Writes the manual and the API reference as pages, from what the package declares.
import { rmSync, writeFileSync } from 'node:fs';
import { Application } from 'typedoc';
import { writeDeclarations } from './declarations.mjs';
import { ENTRY_POINTS } from './entry-points.mjs';

const DECLARED = '.cache/reference';

rmSync(DECLARED, { recursive: true, force: true });
writeDeclarations(DECLARED);
const entryPoints = Object.entries(ENTRY_POINTS).map(([name, folder]) => {
  const file = `${DECLARED}/${name.replace('/', '-')}.d.ts`;
  writeFileSync(file, `/** @module ${name} */\nexport * from './${folder}/index.js';\n`);
  return file;
});
writeFileSync(
  `${DECLARED}/tsconfig.json`,
  JSON.stringify({ compilerOptions: { module: 'nodenext', strict: true, types: [] }, include: ['*.d.ts'] }),
);

const app = await Application.bootstrap({
  name: 'Proscenium',
  entryPoints,
  tsconfig: `${DECLARED}/tsconfig.json`,
  readme: 'README.md',
  projectDocuments: ['docs/*.md'],
  navigationLinks: { Demos: '../index.html' },
  disableSources: true,
  excludeExternals: true,
  skipErrorChecking: true,
  highlightLanguages: ['ts', 'js', 'json', 'sh', 'glsl', 'toml', 'html', 'http', 'tsx', 'mermaid'],
  logLevel: 'Warn',
});
const project = await app.convert();
// What is left of a symbol in the declarations is a brand, which no user can name.
for (const member of Object.values(project.reflections))
  if (/^\[[A-Z_]+\]$/.test(member.name)) project.removeReflection(member);
await app.generateDocs(project, process.argv[2]);
if (app.logger.hasErrors()) process.exitCode = 1;
