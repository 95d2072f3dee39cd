import { rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { unescape } from '../../resources/assets/paths.js';
import type { Examination } from './examine.js';

export interface Command {
  readonly usage: string;
  readonly summary: string;
  readonly help: string;
  readonly options: Record<string, { type: 'string' | 'boolean'; short?: string }>;
  /** Resolves to whether the command succeeded. */
  run(operands: string[], options: Record<string, unknown>): Promise<boolean>;
}

/** A mistake in the command line itself. */
export class UsageError extends Error {}

export function soleOperand(operands: string[], what: string): string {
  if (operands.length === 1) return operands[0];
  throw new UsageError(operands.length === 0 ? `Give ${what}.` : `Give just ${what}, not ${operands.length} names.`);
}

/** Replaces control characters other than `kept`, so that text from a file cannot control the terminal. */
export const printable = (text: string, kept = ''): string =>
  text.replace(/\p{Cc}/gu, (character) => (character === kept ? kept : '\uFFFD'));

/** Rewrites an engine message for the terminal, with file URLs as relative paths. */
export function forTerminal(message: string): string {
  const shorten = (address: string): string =>
    path.relative('', unescape(address.replace(/^file:\/\/(\/(?=\w:))?/, '')));
  return message.replace(/file:\/\/\/\S*[^\s.:]/g, shorten).replaceAll(" and the engine's root", '');
}

export const pluralize = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

/** Indents the lines of a report, with a label in front of the first. */
export const labeled = (label: string, lines: string[]): string[] =>
  lines.map((line, i) => `  ${(i === 0 ? label : '').padEnd(12)}${line}`);

/** Examines a model or an image. The loaders are most of the engine, so they are imported only when needed. */
export const examine = async (file: string): Promise<Examination> => (await import('./examine.js')).examine(file);

/** Replaces `target` atomically: `write` creates a temporary file beside it, which is renamed once it is complete. */
export async function replaceFile(target: string, write: (tempFile: string) => Promise<void>): Promise<void> {
  const tempFile = path.join(path.dirname(target), `.draft-${process.pid}${path.extname(target)}`);
  try {
    await write(tempFile);
    await rename(tempFile, target);
  } finally {
    await rm(tempFile, { force: true });
  }
}
