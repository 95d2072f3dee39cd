import path from 'node:path';
import ts from 'typescript';

/**
 * Compiles `files` with the project's options, and returns a function that lists the errors in one of them.
 * `virtualFiles` maps the names of more files, which are not on disk, to their text.
 */
export function compile(files, virtualFiles = {}) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const texts = new Map(Object.entries(virtualFiles).map(([file, text]) => [path.resolve(file), text]));
  const host = Object.assign(ts.createCompilerHost(options), {
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    fileExists: (file) => texts.has(path.resolve(file)) || ts.sys.fileExists(file),
    readFile: (file) => texts.get(path.resolve(file)) ?? ts.sys.readFile(file),
  });
  const program = ts.createProgram([...files, ...Object.keys(virtualFiles), 'glsl/modules.d.ts'], options, host);
  return (file) => {
    const source = program.getSourceFile(file);
    const errors = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
    return errors.map(({ start, messageText }) => ({
      line: source.text.split(/\r?\n/)[source.getLineAndCharacterOfPosition(start).line],
      message: ts.flattenDiagnosticMessageText(messageText, ' '),
    }));
  };
}
