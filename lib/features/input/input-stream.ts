import { callable, oneOf } from '../../core/checks.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import type { RawInput } from '../../platform/platform.js';
import { deviceInputOf } from './device-input-system.js';
import type { DeviceInputSystem } from './device-input-system.js';

// prettier-ignore
const TYPES: readonly InputEventType[] = [
  'keydown', 'keyup', 'pointerdown', 'pointermove', 'pointerup', 'pointercancel', 'chord', 'wheel', 'look',
  'pointerlock', 'gamepad', 'gamepadlost', 'blur',
];

/** The event types that an `InputStream` can listen for. */
export type InputEventType =
  | 'keydown'
  | 'keyup'
  | 'pointerdown'
  | 'pointermove'
  | 'pointerup'
  | 'pointercancel'
  | 'chord'
  | 'wheel'
  | 'look'
  | 'pointerlock'
  | 'gamepad'
  | 'gamepadlost'
  | 'blur';
/** The raw input event that an `InputStream` of one type yields. */
export type InputEventOf<Type extends InputEventType> = Readonly<Extract<RawInput, Record<'type', Type>>>;

/**
 * A stream of raw input events of one type. Iterate over it for this tick's events, or read `latest`. It consumes no
 * events, includes events that other code has consumed, and receives nothing under a modal overlay.
 *
 * @example
 * ```ts
 * readonly taps = new InputStream(this, 'pointerdown', ({ button }) => button === 0);
 *
 * override onForward(): void {
 *   for (const { x, y } of this.taps) this.splash(x, y);
 * }
 * ```
 */
export class InputStream<Type extends InputEventType> extends Component implements Iterable<InputEventOf<Type>> {
  readonly #deviceInput: DeviceInputSystem;
  readonly #listener: (event: RawInput) => void;
  readonly #matched = new WeakSet<object>();
  #latest: InputEventOf<Type> | undefined;

  /**
   * Starts listening for events of one type.
   *
   * @param owner - The object that owns the stream. The stream is destroyed with its owner.
   * @param type - The type of event, such as `'keydown'` or `'pointermove'`.
   * @param where - A filter, which returns `true` to keep an event. If omitted, every event is kept.
   * @throws {@link ProsceniumError} `bad-argument` if the type is unknown, or if the filter is not a function.
   */
  constructor(owner: Owner, type: Type, where: (event: InputEventOf<Type>) => boolean = () => true) {
    oneOf<string>('The type of an input stream', type, TYPES);
    callable('The filter of an input stream', where);
    super(owner);
    const lifetime = this[LIFETIME];
    this.#listener = (event) => {
      if (event.type !== type || lifetime.context.stopped) return;
      const typedEvent = event as InputEventOf<Type>;
      invokeHook(lifetime, 'its filter', () => {
        if (!where(typedEvent)) return;
        this.#latest = typedEvent;
        this.#matched.add(typedEvent);
      });
    };
    this.#deviceInput = deviceInputOf(owner);
    if (lifetime.alive) this.#deviceInput.listeners.add(this.#listener);
  }

  /** The most recent event, from this tick or an earlier tick. It is `undefined` until the first event. */
  get latest(): InputEventOf<Type> | undefined {
    return this.#latest;
  }

  [Symbol.iterator](): Iterator<InputEventOf<Type>> {
    return (this.#deviceInput.events.filter((event) => this.#matched.has(event)) as InputEventOf<Type>[]).values();
  }

  [END](): void {
    this.#deviceInput.listeners.delete(this.#listener);
  }
}
