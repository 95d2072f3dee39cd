import { END } from '../../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { buttonsOf, checkAction, playerActions } from '../input/action-map.js';
import type { ActionMap, ButtonName, VectorName } from '../input/action-map.js';
import { onScreen } from '../input/actions.js';
import { isAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Rect } from '../../platform/accessibility-port.js';
import { Caption } from './caption.js';
import type { Painter } from './painter.js';
import { centerOf, inset, alignWithin } from './rects.js';
import { LAYOUT_NODE, UI_ROOT, Widget, WIDGET_OPTIONS } from './widget.js';
import type { WidgetOptions } from './widget.js';

/** The action that a {@link TouchButton} or a {@link TouchStick} triggers, and when the control is shown. */
export interface TouchControlOptions<Map extends ActionMap, Name> extends WidgetOptions {
  /** The name of the action: a button for a `TouchButton`, or a vector for a `TouchStick`. */
  action: NoInfer<Name>;
  /** The action map that contains the action. @defaultValue `playerActions` */
  map?: Map;
  /** Whether the control is shown with every input device, and not only with a touch screen. @defaultValue `false` */
  always?: boolean;
}

const TOUCH_CONTROL_OPTIONS = [...WIDGET_OPTIONS, 'action', 'map', 'always'] as const;

/** A fraction of the stick's travel. */
const DEAD_ZONE = 0.12;
const SET_VALUES = /* @__PURE__ */ Symbol('set values');

function paintDisc(painter: Painter, rect: Rect, isHeld: boolean): void {
  painter.box(rect, isHeld ? [1, 1, 1, 0.35] : [0, 0, 0, 0.3], { radius: Infinity });
  painter.box(rect, [1, 1, 1, 0.55], { radius: Infinity, border: 2 });
}

/** The base class of the on-screen touch controls, each of which triggers an action as a key would. */
export abstract class TouchControl extends Widget {
  readonly #buttons: readonly string[];
  readonly #always: boolean;

  /** @internal */
  constructor(owner: Owner, options: WidgetOptions & { always?: boolean }, buttons: readonly string[]) {
    super(owner, options);
    this.#buttons = buttons;
    this.#always = options.always ?? false;
    this.#followDevice();
  }

  /**
   * Shows or hides the control to match the last input device. An override must call `super.onReverse(dt)`.
   *
   * @param dt - The duration of the tick, in seconds.
   */
  override onReverse(_dt: number): void {
    this.#followDevice();
  }

  /** @internal */
  [SET_VALUES](values: readonly number[]): void {
    this.#buttons.forEach((button, i) =>
      this[UI_ROOT].uiSystem.deviceInput.controlState.set(onScreen(button), values[i] ?? 0),
    );
  }

  override [END](): void {
    super[END]();
    this[SET_VALUES]([]);
  }

  #followDevice(): void {
    this[LAYOUT_NODE].setNeeded(this.#always || this[UI_ROOT].uiSystem.deviceInput.device === 'touch');
  }
}

/**
 * A virtual joystick for touch screens, which drives a vector action. By default, it is at the bottom left.
 *
 * @example
 * ```ts
 * new TouchStick(this, { action: 'move' });
 * ```
 */
export class TouchStick<const Map extends ActionMap = typeof playerActions> extends TouchControl {
  static override readonly [OPTION_NAMES]: readonly string[] = TOUCH_CONTROL_OPTIONS;

  /**
   * Creates a virtual joystick.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The action and the placement. The default size is 128 by 128.
   * @throws {@link ProsceniumError} `unknown-name` if the map has no such vector action, or `bad-argument` if an option
   *   is invalid.
   */
  constructor(owner: Owner, options: TouchControlOptions<Map, VectorName<Map>>) {
    checkConstructorOptions(new.target, options, TOUCH_CONTROL_OPTIONS, owner);
    const name = checkAction(buttonsOf(options?.map ?? playerActions), options?.action, '.up');
    const buttons = ['left', 'right', 'up', 'down'].map((direction) => `${name}.${direction}`);
    super(owner, { anchor: 'bottom-left', ...options }, buttons);
    const layoutNode = this[LAYOUT_NODE];
    let tilt: number[] | undefined;
    layoutNode.behavior = {
      drags: 'all',
      measure: () => ({ width: 128, height: 128 }),
      describe: () => ({ role: 'img', name }),
      paint(painter, rect) {
        const [x, y] = tilt ?? [0, 0];
        paintDisc(painter, rect, false);
        const knob = alignWithin(
          rect,
          { width: rect.width * 0.42, height: rect.height * 0.42 },
          0.5 + x / 2,
          0.5 + y / 2,
        );
        painter.box(knob, [1, 1, 1, tilt ? 0.85 : 0.55], { radius: Infinity });
      },
      press: (press) => {
        const center = centerOf(layoutNode.rect);
        const travel = layoutNode.rect.width * 0.35;
        const x = (press.x - center.x) / travel;
        const y = (press.y - center.y) / travel;
        const length = Math.sqrt(x * x + y * y);
        const scale = length > DEAD_ZONE ? (Math.min(length, 1) - DEAD_ZONE) / (1 - DEAD_ZONE) / length : 0;
        tilt = press.state === 'held' ? [x * scale, y * scale] : undefined;
        this[SET_VALUES](tilt ? [-tilt[0], tilt[0], -tilt[1], tilt[1]] : []);
      },
    };
  }
}

const TOUCH_BUTTON_OPTIONS = [...TOUCH_CONTROL_OPTIONS, 'label'] as const;

/**
 * A virtual button for touch screens, which holds a button action down. By default, it is at the bottom right.
 *
 * @example
 * ```ts
 * new TouchButton(this, { action: 'jump', label: 'Jump' });
 * ```
 */
export class TouchButton<const Map extends ActionMap = typeof playerActions> extends TouchControl {
  static override readonly [OPTION_NAMES]: readonly string[] = TOUCH_BUTTON_OPTIONS;

  readonly #caption: Caption | undefined;

  /**
   * Creates a virtual button.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The action and the placement. The default size is 72 by 72.
   * @param options.label - The text on the button. The default is the name of the action.
   * @throws {@link ProsceniumError} `unknown-name` if the map has no such button action, or `bad-argument` if an option
   *   is invalid.
   */
  constructor(owner: Owner, options: TouchControlOptions<Map, ButtonName<Map>> & { label?: string }) {
    checkConstructorOptions(new.target, options, TOUCH_BUTTON_OPTIONS, owner);
    const name = checkAction(buttonsOf(options?.map ?? playerActions), options?.action, '');
    const caption = new Caption(options.label ?? name);
    super(owner, { anchor: 'bottom-right', ...options }, [name]);
    caption.attach(this[UI_ROOT], this[LAYOUT_NODE], ({ size }) => ({
      size: size * 0.85,
      weight: 600,
      align: 'center',
    }));
    if (isAlive(this)) {
      this.#caption = caption;
      this[UI_ROOT].uiSystem.deviceInput.captions.set(caption, name);
    }
    let isHeld = false;
    this[LAYOUT_NODE].behavior = {
      drags: 'all',
      measure: () => ({ width: 72, height: 72 }),
      paint(painter, rect) {
        paintDisc(painter, rect, isHeld);
        painter.text(caption.block, inset(rect, 4), { wraps: false });
      },
      describe: () => ({ role: 'img', name: caption.text }),
      press: ({ state }) => {
        // A tap that began and ended within one tick is still a press.
        if (!isHeld && state === 'released') this[SET_VALUES]([1]);
        isHeld = state === 'held';
        this[SET_VALUES]([isHeld ? 1 : 0]);
      },
    };
  }

  override [END](): void {
    super[END]();
    this[UI_ROOT].uiSystem.deviceInput.captions.delete(this.#caption!);
  }
}
