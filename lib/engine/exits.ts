import { badArgument } from '../core/errors.js';

/** The code that a scene or an overlay exits with. A flow uses it to choose the next scene. */
export type ExitCode = string | number;

/**
 * The constraint on the `Exits` type of a scene or an overlay. `Exits` is a union of exit codes, such as
 * `'won' | 'quit'`, or a map from each code to its data, such as `{ won: { score: number }; quit: void }`.
 */
export type AnyExits = ExitCode | object;

/** The union of the exit codes in the `Exits` type of a scene or an overlay. */
export type CodeOf<Exits> = Exits extends ExitCode ? Exits : keyof Exits & ExitCode;

/** The type of the data that is passed with one exit code. */
export type ExitData<Exits, Code> = AnyExits extends Exits
  ? unknown
  : [Exits] extends [ExitCode]
    ? undefined
    : Exits[Code & keyof Exits] extends infer Data
      ? Data extends void
        ? undefined
        : Data
      : never;

/** A final argument that is optional exactly when its type allows `undefined`. */
export type DataArgument<Data> = undefined extends Data ? [data?: Data] : [data: Data];

/** The arguments of `exit`: an exit code, followed by the data that `Exits` declares for that code. */
export type ExitArguments<Exits> = AnyExits extends Exits
  ? [code: ExitCode, data?: unknown]
  : [Exits] extends [ExitCode]
    ? [code: Exits]
    : { [Code in CodeOf<Exits>]: [code: Code, ...DataArgument<ExitData<Exits, Code>>] }[CodeOf<Exits>];

export interface Exit {
  readonly code: ExitCode;
  readonly data: unknown;
}

export function toExit([code, data]: readonly unknown[]): Exit {
  if (typeof code === 'string' || Number.isFinite(code)) return { code: code as ExitCode, data };
  throw badArgument('An exit code', 'a string or a finite number', code);
}
