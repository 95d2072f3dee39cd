import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

/** The decoders' scripts and WebAssembly, as lib/formats/decoders imports them. */
export const EMSCRIPTEN_FILES = /(draco_decoder_gltf(_nodejs)?|basis_transcoder)\.(js|wasm)$/;

/** What Embind would write as text and evaluate, which a content security policy forbids. */
const CALL_WASM = `function (...given) {
  const destructors = [];
  const types = argTypes.slice(isClassMethodFunc ? 1 : 2);
  const wired = (isClassMethodFunc ? [this, ...given] : given).map((value, i) =>
    types[i].toWireType(needsDestructorStack ? destructors : null, value));
  const result = cppInvokerFunc(cppTargetFunc, ...wired);
  if (needsDestructorStack) runDestructors(destructors);
  else types.forEach((type, i) => type.destructorFunction?.(wired[i]));
  return returns ? argTypes[0].fromWireType(result) : undefined;
}`;
const CALL_SCRIPT = `function (self, method, destructors, at) {
  const given = types.map((type) => type.readValueFromPointer((at += type.argPackAdvance) - type.argPackAdvance));
  const result = kind === 1 ? new method(...given) : kind === 0 ? method.call(self, ...given) : method.call(...given);
  return retType.isVoid ? undefined : emval_returnValue(retType, destructors, result);
}`;

/** Each script is made to take Node for a browser, so that it needs no file system and bundles for either. */
const EDITS = {
  'draco_decoder_gltf_nodejs.js': [
    [/globalThis\.process/g, 'void 0'],
    [/require\("node:fs"\)/, 'null'],
    [/typeof exports==="object"[^\n]*\s*$/, 'export default DracoDecoderModule;'],
  ],
  'basis_transcoder.js': [
    [/typeof process=="object"/, 'false'],
    [/require\("(fs|path)"\)/g, 'null'],
    [/newFunc\(Function,args\)\(\.\.\.closureArgs\)/, CALL_WASM],
    [/newFunc\(Function,params\)\(\.\.\.args\)/, CALL_SCRIPT],
    [/if \(typeof exports === 'object'[^]*$/, 'export default BASIS;'],
  ],
};

/** One of those files as an ES module. An edit that no longer applies, after an upgrade, fails the build. */
export function emscriptenModule(file) {
  if (file.endsWith('.wasm'))
    return `export default "${gzipSync(readFileSync(file), { level: 9 }).toString('base64')}";`;
  return EDITS[path.basename(file)].reduce(
    (text, [pattern, replacement]) => {
      if (text.search(pattern) < 0) throw new Error(`${file} no longer has ${pattern}.`);
      return text.replace(pattern, replacement);
    },
    readFileSync(file, 'utf8'),
  );
}

/** The decoders' scripts, as lib/formats/decoders imports them. */
const SCRIPTS = ['draco3dgltf/draco_decoder_gltf_nodejs.js', 'three/examples/jsm/libs/basis/basis_transcoder.js'];

/** Writes the edited scripts to files, and returns esbuild's `alias` for them. A synchronous build can have no plugins. */
export function emscriptenAliases() {
  const folder = path.resolve('.cache/emscripten');
  const aliases = SCRIPTS.map((script) => {
    const text = emscriptenModule(createRequire(import.meta.url).resolve(script));
    const file = path.join(folder, `${createHash('sha1').update(text).digest('hex')}.js`);
    if (!existsSync(file)) {
      // Another build may be reading it.
      mkdirSync(folder, { recursive: true });
      writeFileSync(`${file}.${process.pid}`, text);
      renameSync(`${file}.${process.pid}`, file);
    }
    return [script, file];
  });
  return Object.fromEntries(aliases);
}

export const emscriptenPlugin = {
  name: 'emscripten',
  setup(build) {
    build.onLoad({ filter: EMSCRIPTEN_FILES }, ({ path: file }) => ({
      contents: emscriptenModule(file),
      loader: 'js',
    }));
  },
};
