import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { checkOptions } from '../../core/options.js';
import type { Engine } from '../engine.js';
import type { CodeOf } from '../exits.js';
import { FLOW_OPTIONS } from './flow-types.js';
import type { Flow, FlowOptions, Route, SceneMap } from './flow-types.js';
import { PLAN } from './run-plan.js';
import type { FlowEdge, RunPlan, FlowNode, Transition } from './run-plan.js';
import { isSceneClass } from '../scene.js';
import type { DataOf, ExitsOf, SceneClass } from '../scene.js';
import { FlowRunner } from './flow-runner.js';
import type { CompiledFlow } from './flow-runner.js';

const badFlow = (problem: string): ProsceniumError => new ProsceniumError('bad-flow', problem);

function toFlowNode(name: string, scene: unknown): FlowNode {
  if (isSceneClass(scene)) return { name, scene };
  throw badFlow(
    `The flow's scene ${formatValue(name)} must be a class that extends Scene, but is ${formatValue(scene)}.`,
  );
}

function checkTransition(transition: Transition | null | undefined): Transition | undefined {
  if (transition === null || transition === undefined) return undefined;
  if (typeof transition.begin === 'function' && transition.duration >= 0) return transition;
  throw badFlow(`A transition must be a Transition such as fade(), but is ${formatValue(transition)}.`);
}

/** Returns a route in its object form. */
export function expandRoute(route: Route): Exclude<Route, string | null> {
  return typeof route === 'object' && route !== null ? route : { to: route };
}

/**
 * Describes a game as a state machine of scenes, in which each exit code is routed to the next scene. An unrouted exit
 * code, an unknown scene or the wrong data for the next scene is a compile error. In JavaScript, an unrouted code
 * rejects `run()` when a scene exits with it.
 *
 * @param options - The scenes, the routes between them, and any transition and loading screen.
 * @returns The flow, to pass to `Engine.run` or to `play`.
 * @throws {@link ProsceniumError} `bad-flow` if a name is not in `scenes`, a scene does not extend `Scene`, or a
 * transition is invalid.
 * @example
 * ```ts
 * class Title extends Scene<'play' | 'quit'> {}
 * class Level extends Scene<'won'> {}
 *
 * const flow = defineFlow({
 *   start: 'title',
 *   scenes: { title: Title, level: Level },
 *   routes: { title: { play: 'level', quit: null }, level: { won: 'title' } },
 * });
 * ```
 */
export function defineFlow<All extends SceneMap, Start extends keyof All & string>(
  options: FlowOptions<All, Start>,
): Flow<DataOf<All[Start]>, CodeOf<ExitsOf<All[keyof All]>>> {
  checkOptions('defineFlow', options, FLOW_OPTIONS);
  return buildFlow(options);
}

/** @internal `setUp` is awaited at the start of each run, before anything is loaded. */
export function buildFlow<All extends SceneMap, Start extends keyof All & string>(
  options: FlowOptions<All, Start>,
  setUp?: (engine: Engine) => Promise<void>,
): Flow<DataOf<All[Start]>, CodeOf<ExitsOf<All[keyof All]>>> {
  const { start, failed, loading, accepts } = options;
  const routes = (options.routes ?? {}) as Flow['routes'];
  const nodes = new Map(Object.entries(options.scenes ?? {}).map(([name, scene]) => [name, toFlowNode(name, scene)]));
  const find = (name: string, where: string): FlowNode => {
    const node = nodes.get(name);
    if (node) return node;
    throw badFlow(`${where} names the unknown scene ${formatValue(name)}. ${suggest(name, nodes.keys())}`);
  };

  const edges = new Map<FlowNode, Map<string, FlowEdge>>();
  for (const [from, byCode] of Object.entries(routes)) {
    const entries = Object.entries(byCode ?? {}).map(([code, route]): [string, FlowEdge] => {
      const { to, transition = options.transition } = expandRoute(route);
      const where = `The route for ${formatValue(code)} from ${formatValue(from)}`;
      return [code, { to: to === null ? undefined : find(to, where), transition: checkTransition(transition) }];
    });
    edges.set(find(from, 'The list of routes'), new Map(entries));
  }

  const findFailed = (given: string | SceneClass): FlowNode =>
    typeof given === 'function' ? toFlowNode('load-failed', given) : find(given, "The flow's failed route");

  const first = find(start, "The flow's start");
  const compiled: CompiledFlow = {
    edges,
    loading: loading && toFlowNode('loading', loading),
    failed: failed === undefined ? undefined : findFailed(failed),
    retries: typeof failed === 'function',
    setUp,
    check({ name }, data) {
      if (!accepts || !Object.hasOwn(accepts, name) || accepts[name]?.(data) !== false) return;
      throw badFlow(`accepts.${name} rejected that data. Pass the data that the scene needs to exit(code, data).`);
    },
  };
  for (const name of Object.keys(accepts ?? {})) find(name, "The flow's accepts");
  const plan: RunPlan = {
    first,
    createRunner: (runtime, mounter, directorOptions) => new FlowRunner(compiled, runtime, mounter, directorOptions),
  };
  return { start, routes, failed: typeof failed === 'function' ? undefined : failed, [PLAN]: plan };
}
