import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** What `keepNames` adds to each class: `static{setName(this,"Scene")}`. */
const NAME_BLOCK = /static\{[\w$]+\(this,("[^"]+")\)\}/g;

/**
 * A minified build that keeps class names, because errors quote them. Returns esbuild's result, with its metafile.
 *
 * `keepNames` puts a `static {}` block in each class, and Safari 16.0 cannot parse one. If esbuild removes the block
 * itself, it also turns each private field of the class into a WeakMap, which is larger and slower. So esbuild is told
 * to leave the blocks, and each is then replaced by a static field, padded so that source maps still line up.
 */
export async function buildMinified(options) {
  const result = await build({
    ...options,
    minify: true,
    keepNames: true,
    supported: { 'class-static-blocks': true },
    metafile: true,
  });
  const toField = (block, name) => `static name=${name};`.padEnd(block.length);
  const scripts = Object.keys(result.metafile.outputs).filter((file) => file.endsWith('.js'));
  for (const file of scripts) writeFileSync(file, readFileSync(file, 'utf8').replace(NAME_BLOCK, toField));
  return result;
}
