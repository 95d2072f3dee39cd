import type { RecordedInput, RecordingAdapter } from '../../engine/protocols/recording-adapter.js';
import type { Runtime } from '../../engine/runtime.js';
import { addressOf, isTool, targetAt } from './widget-addresses.js';
import type { Insets } from '../../platform/accessibility-port.js';
import type { RawInput, Surface } from '../../platform/platform.js';
import type { Point } from './rects.js';
import { findUiSystem } from './find-ui-system.js';

/** The state of the player's screen that affects widget layout, as a replay journal records it. */
export interface UiEnvironment {
  /** The safe-area insets, if the game has widgets. */
  readonly insets?: Insets;
}

/** Tags input with the widget that it is for, and leaves out the input that is for a debug tool. */
export class UiAdapter implements RecordingAdapter<UiEnvironment> {
  readonly #runtime: Runtime;
  /** The fingers, or the mouse, whose press began on a debug tool. */
  readonly #pointersOnTools = new Set<number | undefined>();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  readEnvironment(surface: Surface): UiEnvironment {
    const uiSystem = findUiSystem(this.#runtime);
    // Widgets would otherwise keep the size of the last frame, and a journal has no frames.
    if (uiSystem && JSON.stringify(uiSystem.screen.surface) !== JSON.stringify(surface)) uiSystem.fit(surface);
    return { insets: uiSystem?.screen.insets };
  }

  translateInput(event: RawInput): RecordedInput | undefined {
    const uiSystem = findUiSystem(this.#runtime);
    if (!uiSystem) return event;
    const { pointer } = this.#runtime.input;
    const targetUnder = (point: Point) => (pointer.locked ? undefined : targetAt(uiSystem, point));
    switch (event.type) {
      case 'widget': {
        const widget = addressOf(uiSystem, event.id);
        return widget && { ...event, id: 0, widget };
      }
      case 'keydown': {
        const { active } = uiSystem;
        return active && isTool(active) ? { ...event, taken: true } : event;
      }
      case 'wheel': {
        const target = targetUnder(pointer);
        return target && isTool(target.uiRoot) ? undefined : event;
      }
      case 'pointerdown': {
        const target = targetUnder(event);
        if (target && isTool(target.uiRoot)) {
          this.#pointersOnTools.add(event.finger);
          return undefined;
        }
        this.#pointersOnTools.delete(event.finger);
        const widget = target && addressOf(uiSystem, target.layoutNode.id);
        return widget ? { ...event, widget } : event;
      }
      case 'pointerup':
      case 'pointercancel':
        return this.#pointersOnTools.delete(event.finger) ? undefined : event;
      default:
        return event;
    }
  }
}
