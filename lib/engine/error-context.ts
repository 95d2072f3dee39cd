import { messageOf, ProsceniumError } from '../core/errors.js';
import type { Lifetime } from '../core/lifetime.js';
import type { TickGroup } from './tick-group.js';

/** An error that already says where in the game it happened. */
class LocatedError extends ProsceniumError {}

/** Wraps an error thrown by game code, prefixing its message with `location`. An engine error keeps its code. */
export function withLocation(thrown: unknown, location: string): ProsceniumError {
  if (thrown instanceof LocatedError) return thrown;
  const code = thrown instanceof ProsceniumError ? thrown.code : 'game-error';
  const error = new LocatedError(code, `In ${location}: ${messageOf(thrown)}`, { cause: thrown });
  // The useful stack is the one that leads to the game's own line.
  const frames = /\n\s+at [^]*/.exec((thrown as Error | undefined)?.stack ?? '')?.[0];
  if (frames) error.stack = `${error.name}: ${error.message}${frames}`;
  return error;
}

const MAX_OWNER_NAMES = 8;

/** Like `withLocation`, with the chain of owners as the location: `scene Level › Player › Gun, onForward`. */
export function withOwnerContext(thrown: unknown, source: Lifetime<TickGroup>, activity: string): ProsceniumError {
  const names: string[] = [];
  for (let lifetime = source; lifetime.parent && names.length < MAX_OWNER_NAMES; lifetime = lifetime.parent)
    names.unshift(lifetime.object.constructor.name);
  const { sceneState, runtime } = source.context;
  const top =
    sceneState?.title ?? (runtime.sceneState ? `the engine (during ${runtime.sceneState.title})` : 'the engine');
  return withLocation(thrown, `${[top, ...names].join(' › ')}, ${activity}`);
}

/** Calls game code on behalf of `source`, and adds the chain of owners to any error that it throws. */
export function invokeHook(source: Lifetime<TickGroup>, activity: string, callback: () => void): void {
  try {
    callback();
  } catch (error) {
    throw withOwnerContext(error, source, activity);
  }
}

/** Destroys a subtree. All of it is released even if closing hooks throw; the first such error is then rethrown. */
export function destroyNow(lifetime: Lifetime<TickGroup>): void {
  const failures = lifetime.finish();
  if (failures) throw withOwnerContext(failures[0].error, failures[0].source, 'closing');
}
