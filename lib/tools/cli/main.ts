#!/usr/bin/env node
import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { messageOf, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { printable, UsageError } from './command.js';
import type { Command } from './command.js';
import { createCommand } from './create.js';
import { importCommand } from './import.js';
import { inspectCommand } from './inspect.js';
import { manifestCommand } from './manifest.js';

const COMMANDS: Record<string, Command> = {
  create: createCommand,
  inspect: inspectCommand,
  manifest: manifestCommand,
  import: importCommand,
};

const HELP = `Usage: proscenium COMMAND [OPTIONS]

Commands:
${Object.values(COMMANDS)
  .map(({ usage, summary }) => `  ${usage.padEnd(26)}${summary}`)
  .join('\n')}

Options:
  -h, --help                Show this help, or a command's own help
  -v, --version             Show the version

The exit status is 0 for success, 1 if the work failed, and 2 for a mistake in the command.`;

function parse(command: Command, args: string[]): ReturnType<typeof parseArgs> {
  try {
    return parseArgs({
      args,
      allowPositionals: true,
      options: { ...command.options, help: { type: 'boolean', short: 'h' } },
    });
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

/** Runs a command line. Resolves to whether it succeeded. */
async function run([name, ...args]: string[]): Promise<boolean> {
  const print = (text: string): true => {
    console.log(text);
    return true;
  };
  if (name === undefined) throw new UsageError(`Give a command: ${Object.keys(COMMANDS).join(', ')}.`);
  if (name === '--version' || name === '-v') {
    return print((createRequire(import.meta.url)('proscenium/package.json') as { version: string }).version);
  }
  if (name === '--help' || name === '-h' || name === 'help')
    return args.length > 0 ? run([args[0], '--help']) : print(HELP);
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new UsageError(`There is no command ${formatValue(name)}. ${suggest(name, Object.keys(COMMANDS))}`);
  }
  const command = COMMANDS[name];
  const { values, positionals } = parse(command, args);
  if (values.help) return print(`Usage: proscenium ${command.usage} [OPTIONS]\n\n${command.help}`);
  return command.run(positionals, values);
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? process.exitCode : 1),
);

try {
  process.exitCode = (await run(process.argv.slice(2))) ? 0 : 1;
} catch (error) {
  const isUsage = error instanceof UsageError;
  console.error(`proscenium: ${printable(messageOf(error), '\n')}${isUsage ? '\nTry "proscenium --help".' : ''}`);
  process.exitCode = isUsage ? 2 : 1;
}
