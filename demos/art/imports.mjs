import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** Most of the engine's own files and what each imports, as DOT, with a cluster for each folder. */
export function importsGraph() {
  const files = readdirSync('lib', { recursive: true }).map((file) => file.replaceAll(path.sep, '/'));
  const names = files
    .filter((file) => /\/(?!index)[^/.]+\.ts$/.test(file) && !/^(base|formats|media)\//.test(file))
    .map((file) => file.slice(0, -3))
    .sort();
  const links = names.flatMap((name) => {
    const imports = readFileSync(`lib/${name}.ts`, 'utf8').matchAll(/^import (?!type)[^;]* from '(\.[^']+)\.js'/gm);
    const targets = Array.from(imports, ([, target]) => path.posix.join(name, '..', target));
    return targets.filter((target) => names.includes(target)).map((target) => `  "${name}" -> "${target}"\n`);
  });
  const linked = names.filter((name) => links.filter((link) => link.includes(`"${name}"`)).length > 1);
  const nodes = linked.map(
    (name) => `  subgraph "cluster ${name.split('/')[0]}" { "${name}" [label="${path.basename(name)}"] }\n`,
  );
  const kept = links.filter((link) => link.match(/[\w/-]{3,}/g).every((name) => linked.includes(name)));
  return `digraph imports {\n${nodes.join('')}${kept.join('')}}\n`;
}
