import type { Gesture } from '../../engine/input/input-state.js';
import type { Description, Rect } from '../../platform/accessibility-port.js';
import type { Painter } from './painter.js';
import type { Point, Size } from './rects.js';

/** A press, in interface units. */
export interface Press extends Point {
  readonly state: Gesture['state'];
}

/**
 * What a kind of widget does, as its board sees it. Widgets hand one to their seat, so none of this is among the members
 * of a class that a game may extend.
 */
export interface WidgetBehavior {
  /** The size that it would like, within some room. */
  readonly measure?: (width: number, height: number) => Size;
  /** Places those of its children that have no anchor. Without this they are anchored too, to its centre. */
  readonly arrange?: (rect: Rect) => void;
  /** Under its children, and over them. */
  readonly paint?: (painter: Painter, rect: Rect) => void;
  readonly paintOver?: (painter: Painter, rect: Rect) => void;
  readonly describe?: () => Description | Description[] | undefined;

  /** Whether it covers the whole surface, and takes no room. */
  readonly covers?: boolean;
  /** Whether it is at its anchor by itself, and in no column there. */
  readonly floats?: boolean;
  /** For one that finds its own place: given its size, the whole screen and the part that is clear of the edges. */
  roam?(size: Size, whole: Rect, room: Rect): Rect;
  /** Whether it keeps presses from what is beneath. One that can be pressed or activated always does. */
  readonly blocks?: boolean;
  /** Which drags are its own. Any other may scroll a list that it is in. */
  readonly drags?: 'across' | 'all';
  /** Hears a press that began on it, in each tick until that has ended. */
  readonly press?: (press: Press) => void;
  /** By Enter, the space bar, A or a screen reader; or by a click, and then with its place. It makes it focusable. */
  readonly activate?: (at?: Point) => void;
  /** Left or right, while it has the focus. */
  readonly nudge?: (step: -1 | 1) => void;
  /** A text field's: the whole of its new text, and the keys that move no focus. */
  readonly edit?: (text: string) => void;
  readonly keeps?: readonly string[];
}
