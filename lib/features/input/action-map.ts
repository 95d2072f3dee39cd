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

/** Named actions, each a button, an axis or a vector, with their default controls. */
export type ActionMap = Readonly<Record<string, Controls | AxisAction | VectorAction>>;

type NamesOf<Map, Kind> = string extends keyof Map
  ? string
  : { [Name in keyof Map & string]: Map[Name] extends Kind ? Name : never }[keyof Map & string];
/** The names of a map's axis actions. */
export type AxisName<Map> = NamesOf<Map, AxisAction>;
/** The names of a map's vector actions. */
export type VectorName<Map> = NamesOf<Map, VectorAction>;
/** A button, such as `'jump'`, or one direction of an axis or a vector, such as `'move.up'`. */
export type ButtonName<Map> = string extends keyof Map
  ? string
  : {
      [Name in keyof Map & string]: Map[Name] extends Controls ? Name : `${Name}.${keyof Map[Name] & string}`;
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
    if (name.includes('.')) throw badArgument("An action's name", 'free of full stops', name);
    if (Array.isArray(action)) return [[name, action]];
    const shape = Object.keys(action ?? {}).sort();
    if (SHAPES.includes(shape.join()))
      return Object.entries(action).map(([direction, controls]) => [`${name}.${direction}`, controls as Controls]);
    const allowed = 'an array of controls, or { negative, positive } or { up, down, left, right } with one in each';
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
 * Validates an action map, and preserves its names as literal types.
 *
 * @example const actions = defineActions({ ...playerActions, fire: ['MouseLeft', 'PadRT'] });
 */
export function defineActions<const Map extends ActionMap>(map: Map): Map {
  buttonsOf(map);
  return map;
}

/** The actions that the built-in players and cameras use. Spread them into your own map. */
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
