import { LIFETIME } from '../../core/lifetime.js';
import { DebugConsole } from '../debug/debug-console.js';
import { TOOL } from '../../engine/protocols/tool-ownership.js';
import { Bindings } from '../../features/input/bindings.js';
import { deviceInputOf } from '../../features/input/device-input-system.js';
import type { DeviceInputSystem } from '../../features/input/device-input-system.js';
import { Overlay } from '../../engine/overlay.js';
import type { Runtime } from '../../engine/runtime.js';
import type { HeadlessPlatform } from '../../platform/headless/headless-platform.js';
import type { RawInput } from '../../platform/platform.js';
import type { RecordedEnvironment, Journal, JournalEvent } from '../../persistence/replay/journal.js';
import { targetAt, targetOf } from '../../features/ui/widget-addresses.js';
import type { Point } from '../../features/ui/rects.js';
import { pressPointOf } from './screen.js';
import { findUiSystem } from '../../features/ui/find-ui-system.js';

/** Stands in for a debug tool that paused the game, or that ran a command ahead of the game's own hooks. */
class DebugToolStub extends Overlay<never> {
  readonly [TOOL] = true;
  override modal = false;
  lines: string[] = [];

  override onReverse(): void {
    for (const line of this.lines.splice(0)) this[LIFETIME].context.runtime.engine.use(DebugConsole).run(line);
  }
}

/** Replays the player's input and the recorded environment from a journal. */
export class ReplayInputDriver {
  /** The first widget that the journal interacts with but the game does not show. */
  missing: { tick: number; name: string } | undefined;
  readonly #runtime: Runtime;
  readonly #platform: HeadlessPlatform;
  readonly #deviceInput: DeviceInputSystem;
  readonly #input: Map<number, JournalEvent[]>;
  /** Latest first. */
  readonly #conditions: Journal['conditions'];
  /** The journal's events, each with whether the console consumed it. The headless platform's events are excluded. */
  readonly #sent = new WeakMap<RawInput, boolean>();
  /** The offset applied to each press so that it lands on its widget. */
  readonly #pressOffsets = new Map<number | undefined, Point>();
  #environment: RecordedEnvironment | undefined;
  #toolStub: DebugToolStub | undefined;

  constructor(journal: Journal, runtime: Runtime, platform: HeadlessPlatform) {
    this.#runtime = runtime;
    this.#platform = platform;
    this.#input = new Map(journal.input.map(([tick, ...events]) => [tick, events]));
    this.#conditions = [...journal.conditions].reverse();
    platform.devices.prefersTouch = journal.conditions.at(0)?.[1].prefersTouch ?? false;
    this.#deviceInput = deviceInputOf(runtime.engine);
  }

  setConditions(tick: number): void {
    const runtime = this.#runtime;
    const platform = this.#platform;
    while ((this.#conditions.at(-1)?.[0] ?? Infinity) <= tick) {
      const old = this.#environment;
      this.#environment = this.#conditions.pop()![1];
      const { surface, insets, reducedMotion, prefersTouch, canFullScreen, fullScreen, deadZone, bindings } =
        this.#environment;
      Object.assign(platform, { surface, reducedMotion });
      Object.assign(platform.devices, { prefersTouch, canFullScreen, fullScreen });
      if (insets) platform.accessibility.safeArea = insets;
      findUiSystem(runtime)?.fit(surface);
      this.#deviceInput.pads.deadZone = deadZone;
      if (bindings && JSON.stringify(bindings) !== JSON.stringify(old?.bindings))
        runtime.root.use(Bindings).restore(bindings);
    }
  }

  /** Queues a tick's input. */
  queueInput(tick: number): void {
    const runtime = this.#runtime;
    const deviceInput = this.#deviceInput;
    const events = this.#input.get(tick) ?? [];
    const { input, engine } = runtime;
    if (tick === 1) {
      input.extension = {
        beginTick: () => deviceInput.beginTick(),
        handle: (event, next) => {
          const isTaken = !this.#sent.has(event) || deviceInput.handle(event, next);
          if (isTaken && event.type === 'keydown' && this.#sent.get(event)) input.popped.add(event.code);
          return isTaken;
        },
      };
    }
    this.setConditions(tick);
    const held = this.#environment?.held ?? false;
    const lines = events.flatMap((event) => (event.type === 'command' ? event.line : []));
    if (held || lines.length > 0) {
      this.#toolStub ??= new DebugToolStub(engine);
      this.#toolStub.modal = held;
      this.#toolStub.lines = lines;
    } else this.#removeToolStub();
    runtime.commit();
    for (const each of events) {
      const event = each.type !== 'command' && this.#toRawInput(each, tick);
      if (!event) continue;
      this.#sent.set(event, each.taken === true);
      input.enqueue(event);
    }
  }

  detach(): void {
    this.#runtime.input.extension = this.#deviceInput;
    this.#removeToolStub();
  }

  #removeToolStub(): void {
    this.#toolStub?.destroy();
    this.#toolStub = undefined;
  }

  /** Converts an event to raw input. A press that would miss its widget after a layout change is moved onto it. */
  #toRawInput(
    { widget, taken: _, ...rest }: Exclude<JournalEvent, { type: 'command' }>,
    tick: number,
  ): RawInput | undefined {
    const event = rest;
    const uiSystem = findUiSystem(this.#runtime);
    const target = widget && uiSystem && targetOf(uiSystem, widget);
    if (widget && !target) this.missing ??= { tick, name: widget[0] };
    if (event.type === 'widget') return target && { ...event, id: target.layoutNode.id };
    if (event.type === 'pointerdown') {
      const aim = target && targetAt(uiSystem, event)?.layoutNode !== target.layoutNode ? pressPointOf(target) : event;
      this.#pressOffsets.set(event.finger, { x: aim.x - event.x, y: aim.y - event.y });
    }
    if (!('x' in event)) return event;
    const { x, y } = this.#pressOffsets.get(event.finger) ?? { x: 0, y: 0 };
    if (event.type === 'pointerup') this.#pressOffsets.delete(event.finger);
    return { ...event, x: event.x + x, y: event.y + y };
  }
}
