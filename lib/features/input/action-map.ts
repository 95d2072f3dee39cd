import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import { checkControl } from './controls.js';
import type { Control } from './controls.js';

type Controls = readonly Control[];

/** An action with a value from -1 to 1, such as a throttle. Read it with `Actions.axis`. */
export type AxisAction = {
  /** The controls that move the value toward -1. */
  readonly negative: readonly Control[];
  /** The controls that move the value toward 1. */
  readonly positive: readonly Control[];
};

/** An action with a two-dimensional value, such as movement. Read it with `Actions.vector`. */
export type VectorAction = {
  /** The controls that move the second component toward 1. */
  readonly up: readonly Control[];
  /** The controls that move the second component toward -1. */
  readonly down: readonly Control[];
  /** The controls that move the first component toward -1. */
  readonly left: readonly Control[];
  /** The controls that move the first component toward 1. */
  readonly right: readonly Control[];
};

/**
 * An input map: named actions with their default controls. Each action is a button (an array of controls), an axis or a
 * vector. A name cannot contain a period.
 */
export type ActionMap = Readonly<Record<string, readonly Control[] | AxisAction | VectorAction>>;

/** The names of the actions in `Map` that have the type `Kind`, such as {@link AxisAction}. */
export type ActionNameOfKind<Map, Kind> = string extends keyof Map
  ? string
  : { [Name in keyof Map & string]: Map[Name] extends Kind ? Name : never }[keyof Map & string];
/** The names of a map's axis actions. */
export type AxisName<Map> = ActionNameOfKind<Map, AxisAction>;
/** The names of a map's vector actions. */
export type VectorName<Map> = ActionNameOfKind<Map, VectorAction>;
/** The name of a button action, such as `'jump'`, or of one direction of an axis or a vector, such as `'move.up'`. */
export type ButtonName<Map> = string extends keyof Map
  ? string
  : {
      [Name in keyof Map & string]: Map[Name] extends readonly Control[] ? Name : `${Name}.${keyof Map[Name] & string}`;
    }[keyof Map & string];

const SHAPES = ['negative,positive', 'down,left,right,up'];
const ACTION_KINDS = { '': 'button', '.positive': 'axis', '.up': 'vector' };

export function checkControls(button: string, controls: Controls): Controls {
  if (!Array.isArray(controls))
    throw badArgument(`The controls of ${formatValue(button)}`, 'an array, such as ["Space", "PadA"]', controls);
  return [...new Set((controls as Controls).map(checkControl))];
}

/** Returns every button and direction of a map, with its controls. Throws if the map is invalid. */
export function buttonsOf(map: ActionMap): Map<string, Controls> {
  if (typeof map !== 'object' || !map || LIFETIME in map)
    throw badArgument('An action map', 'an object, such as { jump: ["Space"] }', map);
  const buttons = Object.entries(map).flatMap(([name, action]): [string, Controls][] => {
    if (name.includes('.')) throw badArgument("An action's name", 'a string with no "."', name);
    if (Array.isArray(action)) return [[name, action]];
    const shape = Object.keys(action ?? {}).sort();
    if (SHAPES.includes(shape.join()))
      return Object.entries(action).map(([direction, controls]) => [`${name}.${direction}`, controls as Controls]);
    const allowed =
      'an array of controls, or { negative, positive } or { up, down, left, right } with such an array in each field';
    throw badArgument(`The action ${formatValue(name)}`, allowed, action);
  });
  return new Map(buttons.map(([button, controls]) => [button, checkControls(button, controls)]));
}

/** Throws unless `buttons` contains `name` followed by `suffix`, which is `''` for a button action. */
export function checkAction(
  buttons: ReadonlyMap<string, unknown>,
  name: string,
  suffix: '' | '.positive' | '.up',
): string {
  if (buttons.has(name + suffix)) return name;
  const kind = ACTION_KINDS[suffix];
  const names = [...buttons.keys()]
    .filter((each) => each.endsWith(suffix))
    .map((each) => each.slice(0, each.length - suffix.length));
  throw new ProsceniumError('unknown-name', `No ${kind} action is named ${formatValue(name)}. ${suggest(name, names)}`);
}

/**
 * Defines an input map of named actions and their default key, mouse and gamepad bindings.
 *
 * @param map - The actions.
 * @returns The same object, typed so that a misspelled action name is a compile error.
 * @throws {@link ProsceniumError} `unknown-name` if a control does not exist, or `bad-argument` if an action is not a
 *   button, an axis or a vector, or has a period in its name.
 * @example
 * ```ts
 * const controls = defineActions({ ...playerActions, fire: ['MouseLeft', 'PadRT'] });
 * ```
 */
export function defineActions<const Map extends ActionMap>(map: Map): Map {
  buttonsOf(map);
  return map;
}

/**
 * The input map that the built-in player and cameras use: `move`, `look`, `jump`, `sprint`, `crouch`, `interact` and
 * `pause`, for a keyboard and a gamepad. Spread it into your own map to extend it.
 */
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
