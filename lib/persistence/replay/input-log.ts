import type { Runtime } from '../../engine/runtime.js';
import type { RawInput } from '../../platform/platform.js';
import type { JournalEvent } from './journal.js';
import { addressOf, deskIn, isTool, targetAt } from './widget-addresses.js';

/** Turns raw input into what a journal keeps: with the widget that it is for, and less what is for a debug tool. */
export class InputLog {
  readonly #runtime: Runtime;
  /** The fingers, or the mouse, that are down on a tool. */
  readonly #onTools = new Set<number | undefined>();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  translate(event: RawInput): JournalEvent | undefined {
    const desk = deskIn(this.#runtime);
    const { pointer } = this.#runtime.input;
    if (!desk) return event;
    const under = (point: { x: number; y: number }) => (pointer.locked ? undefined : targetAt(desk, point));
    switch (event.type) {
      case 'widget': {
        const widget = addressOf(desk, event.id);
        return widget && { ...event, id: 0, widget };
      }
      case 'keydown': {
        const { active } = desk;
        return active && isTool(active) ? { ...event, taken: true } : event;
      }
      case 'wheel': {
        const target = under(pointer);
        return target && isTool(target.board) ? undefined : event;
      }
      case 'pointerdown': {
        const target = under(event);
        if (target && isTool(target.board)) return void this.#onTools.add(event.finger);
        this.#onTools.delete(event.finger);
        const widget = target && addressOf(desk, target.seat.id);
        return widget ? { ...event, widget } : event;
      }
      case 'pointerup':
      case 'pointercancel':
        return this.#onTools.delete(event.finger) ? undefined : event;
      default:
        return event;
    }
  }
}
