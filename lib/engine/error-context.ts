import { messageOf, ProsceniumError } from '../core/errors.js';
import type { Lifetime } from '../core/lifetime.js';
import type { TickGroup } from './tick-group.js';

/** An error that already says where in the game it happened. */
class LocatedError extends ProsceniumError {}

/** Wraps what game code threw, with `place` in front of its message. An engine error keeps its code. */
export function withLocation(thrown: unknown, place: string): ProsceniumError {
  if (thrown instanceof LocatedError) return thrown;
  const code = thrown instanceof ProsceniumError ? thrown.code : 'game-error';
  const error = new LocatedError(code, `In ${place}: ${messageOf(thrown)}`, { cause: thrown });
  // The useful stack is the one that leads to the game's own line.
  const frames = /\n\s+at [^]*/.exec((thrown as Error | undefined)?.stack ?? '')?.[0];
  if (frames) error.stack = `${error.name}: ${error.message}${frames}`;
  return error;
}

/** Like `locate`, with the chain of owners as the place: `scene Level › Player › Gun, onForward`. */
export function withOwnerContext(thrown: unknown, source: Lifetime<TickGroup>, activity: string): ProsceniumError {
  const names: string[] = [];
  for (let link = source; link.parent && names.length < 8; link = link.parent)
    names.unshift(link.object.constructor.name);
  const { stage, runtime } = source.context;
  const top = stage?.title ?? (runtime.stage ? `the engine (during ${runtime.stage.title})` : 'the engine');
  return withLocation(thrown, `${[top, ...names].join(' › ')}, ${activity}`);
}

/** Calls game code on behalf of `source`. */
export function invokeHook(source: Lifetime<TickGroup>, activity: string, callback: () => void): void {
  try {
    callback();
  } catch (error) {
    throw withOwnerContext(error, source, activity);
  }
}

/** Ends a subtree for good. All of it is released even if its hooks throw; then the first such error is thrown. */
export function finish(lifetime: Lifetime<TickGroup>): void {
  const failures = lifetime.finish();
  if (failures) throw withOwnerContext(failures[0].error, failures[0].source, 'closing');
}
