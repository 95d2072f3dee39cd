import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import { checkControl } from './controls.js';
import type { Control } from './controls.js';

type Controls = readonly Control[];
type AxisAction = { readonly negative: Controls; readonly positive: Controls };
type VectorAction = {
  readonly up: Controls;
  readonly down: Controls;
  readonly left: Controls;
  readonly right: Controls;
};

/** Each action is a button, an axis or a vector, with the controls that it has until a player changes them. */
export type ActionMap = Readonly<Record<string, Controls | AxisAction | VectorAction>>;

type NamesOf<Map, Kind> = string extends keyof Map
  ? string
  : { [Name in keyof Map & string]: Map[Name] extends Kind ? Name : never }[keyof Map & string];
/** The names of a map's actions that have two ends. */
export type AxisName<Map> = NamesOf<Map, AxisAction>;
/** The names of a map's actions that have four directions. */
export type VectorName<Map> = NamesOf<Map, VectorAction>;
/** A button, such as `'jump'`, or one direction of an axis or a vector, such as `'move.up'`. */
export type ButtonName<Map> = string extends keyof Map
  ? string
  : {
      [Name in keyof Map & string]: Map[Name] extends Controls ? Name : `${Name}.${keyof Map[Name] & string}`;
    }[keyof Map & string];

const SHAPES = ['negative,positive', 'down,left,right,up'];

export function checkControls(button: string, controls: Controls): Controls {
  if (!Array.isArray(controls))
    throw badArgument(`The controls of ${formatValue(button)}`, 'an array, such as ["Space", "PadA"]', controls);
  return [...new Set((controls as Controls).map(checkControl))];
}

/** Every button and direction of a map, with its controls. Throws for a map that is not one. */
export function buttonsOf(map: ActionMap): Map<string, Controls> {
  if (typeof map !== 'object' || !map || LIFETIME in map)
    throw badArgument('An action map', 'an object, such as { jump: ["Space"] }', map);
  const buttons = Object.entries(map).flatMap(([name, action]): [string, Controls][] => {
    if (name.includes('.')) throw badArgument("An action's name", 'free of full stops', name);
    if (Array.isArray(action)) return [[name, action]];
    if (
      SHAPES.includes(
        Object.keys(action ?? {})
          .sort()
          .join(),
      )
    )
      return Object.entries(action).map(([way, controls]) => [`${name}.${way}`, controls as Controls]);
    const allowed = 'an array of controls, or { negative, positive } or { up, down, left, right } with one in each';
    throw badArgument(`The action ${formatValue(name)}`, allowed, action);
  });
  return new Map(buttons.map(([button, controls]) => [button, checkControls(button, controls)]));
}

/** Throws unless a map's `buttons` have `name`, followed by `way`. That is `''` for a button. */
export function checkAction(
  buttons: ReadonlyMap<string, unknown>,
  name: string,
  way: '' | '.positive' | '.up',
): string {
  if (buttons.has(name + way)) return name;
  const kind = way === '' ? 'button' : way === '.up' ? 'vector' : 'axis';
  const names = [...buttons.keys()]
    .filter((each) => each.endsWith(way))
    .map((each) => each.slice(0, each.length - way.length));
  throw new ProsceniumError('unknown-name', `No ${kind} action is named ${formatValue(name)}. ${suggest(name, names)}`);
}

/**
 * Checks a map, and keeps its names as types.
 *
 * @example const actions = defineActions({ ...playerActions, fire: ['MouseLeft', 'PadRT'] });
 */
export function defineActions<const Map extends ActionMap>(map: Map): Map {
  buttonsOf(map);
  return map;
}

/** What the built-in players and cameras use. Spread it into a map of your own. */
export const playerActions = {
  move: {
    up: ['KeyW', 'ArrowUp', 'LeftStickUp'],
    down: ['KeyS', 'ArrowDown', 'LeftStickDown'],
    left: ['KeyA', 'ArrowLeft', 'LeftStickLeft'],
    right: ['KeyD', 'ArrowRight', 'LeftStickRight'],
  },
  look: { up: ['RightStickUp'], down: ['RightStickDown'], left: ['RightStickLeft'], right: ['RightStickRight'] },
  jump: ['Space', 'PadA'],
  sprint: ['ShiftLeft', 'ShiftRight', 'PadLeftStick'],
  crouch: ['KeyC', 'PadB'],
  interact: ['KeyE', 'PadX'],
  pause: ['Escape', 'PadStart'],
} as const satisfies ActionMap;
