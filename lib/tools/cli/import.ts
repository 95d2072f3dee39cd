import { spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { mkdir, mkdtemp, copyFile, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { messageOf, formatValue } from '../../core/errors.js';
import { pluralize, examine, printable, replaceFile, soleOperand, UsageError } from './command.js';
import type { Command } from './command.js';
import type { ModelReport } from './examine.js';
import script from './export-glb.py';

/** How much of Blender's output is kept, to explain a failure. */
const KEPT_OUTPUT = 4000;

/** Returns the Blender executables in the default install locations of systems where those are not on the PATH. */
function installedBlenders(): string[] {
  const windows = path.join(process.env.ProgramFiles ?? '', 'Blender Foundation');
  const versions = process.platform === 'win32' && existsSync(windows) ? readdirSync(windows).sort().reverse() : [];
  const executables = versions.map((version) => path.join(windows, version, 'blender.exe'));
  return [...executables, '/Applications/Blender.app/Contents/MacOS/Blender'].filter((executable) =>
    existsSync(executable),
  );
}

/** Runs a program. Resolves to `undefined` if there is no such program. */
function runProgram(program: string, args: string[]): Promise<{ failed: boolean; output: string } | undefined> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'] });
    let output = '';
    const keep = (text: string): void => {
      output = (output + text).slice(-KEPT_OUTPUT);
    };
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', keep);
    child.on('error', (error: NodeJS.ErrnoException) =>
      error.code === 'ENOENT' ? resolve(undefined) : reject(new Error(`Could not run ${program}: ${error.message}.`)),
    );
    child.on('close', (status) => resolve({ failed: status !== 0, output }));
  });
}

/** Writes `folder`/out.glb. The file's own scripts are not run, and the user's add-ons are not loaded. */
async function exportWithBlender(named: string | undefined, source: string, folder: string): Promise<string> {
  const program = path.join(folder, 'export.py');
  const glb = path.join(folder, 'out.glb');
  await writeFile(program, script);
  const startupArgs = ['--background', '--factory-startup', '--disable-autoexec', '-noaudio', path.resolve(source)];
  const args = [...startupArgs, '--python-exit-code', '1', '--python', program, '--', glb];
  for (const blender of named ? [named] : ['blender', ...installedBlenders()]) {
    const result = await runProgram(blender, args);
    if (!result) continue;
    if (!result.failed && existsSync(glb)) return glb;
    const lastLines = result.output
      .trim()
      .split(/[\r\n]+/)
      .slice(-12)
      .join('\n  ');
    throw new Error(`Blender could not export ${source}. It said:\n  ${lastLines}`);
  }
  const where = named ? `at ${formatValue(named)}` : 'on the PATH or in its usual place';
  const advice = 'Install it from blender.org, or say where it is with --blender PATH or the BLENDER variable.';
  throw new Error(`Blender was not found ${where}, and importing a .blend file needs it.\n${advice}`);
}

export const importCommand: Command = {
  usage: 'import FILE.blend',
  summary: 'Export a Blender file as GLB, with its custom properties',
  help: `Runs Blender in the background to write FILE.glb, with custom properties, cameras and lights, and with modifiers
applied. An existing FILE.glb is replaced only if the new file loads.

Options:
  -o, --out FILE   The GLB file to write
  --blender PATH   The Blender to run. Default: the BLENDER variable, or else the one on the PATH`,
  options: { out: { type: 'string', short: 'o' }, blender: { type: 'string' } },

  async run(operands, options) {
    const source = soleOperand(operands, 'one .blend file');
    const { dir, name } = path.parse(source);
    const { out = path.join(dir, `${name}.glb`), blender = process.env.BLENDER } = options as Record<
      string,
      string | undefined
    >;
    if (/\.(glb|gltf|obj|smd)$/i.test(source))
      throw new UsageError(`${formatValue(source)} can be loaded as it is. Give a .blend file.`);
    if (!/\.glb$/i.test(out) || path.resolve(out) === path.resolve(source)) {
      throw new UsageError(`The output file must end in .glb and differ from the source, but got ${formatValue(out)}.`);
    }
    if (!(await stat(source).catch(() => undefined))?.isFile())
      throw new Error(`There is no file ${formatValue(source)}.`);

    const folder = await mkdtemp(path.join(tmpdir(), 'proscenium-'));
    try {
      const glb = await exportWithBlender(blender, source, folder);
      const { report, model } = await examine(glb).catch((cause: unknown) => {
        throw new Error(`The GLB file that Blender wrote for ${source} cannot be read. ${messageOf(cause)}`, { cause });
      });
      await mkdir(path.dirname(out), { recursive: true });
      await replaceFile(out, (tempFile) => copyFile(glb, tempFile));
      const counts = [
        pluralize(model?.nodes.length ?? 0, 'object'),
        pluralize((report as ModelReport).triangles, 'triangle'),
      ];
      console.log(printable(`Wrote ${out}: ${counts.join(', ')}.`));
      return true;
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  },
};
