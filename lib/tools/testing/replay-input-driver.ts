import { LIFETIME } from '../../core/lifetime.js';
import { DebugConsole } from '../debug/debug-console.js';
import { TOOL } from '../debug/tool.js';
import { Bindings } from '../../features/input/bindings.js';
import { hubOf } from '../../features/input/device-input-system.js';
import type { DeviceInputSystem } from '../../features/input/device-input-system.js';
import { Overlay } from '../../engine/overlay.js';
import type { Runtime } from '../../engine/runtime.js';
import type { HeadlessPlatform } from '../../platform/headless/headless-platform.js';
import type { RawInput } from '../../platform/platform.js';
import type { RecordedEnvironment, Journal, JournalEvent } from '../../persistence/replay/journal.js';
import { deskIn, targetAt, targetOf } from '../../persistence/replay/widget-addresses.js';
import type { Point } from '../../features/ui/rects.js';
import { pressPointOf } from './screen.js';

/** Stands for a debug tool that paused the game, or that ran a command ahead of the game's own hooks. */
class DebugToolStub extends Overlay<never> {
  readonly [TOOL] = true;
  override modal = false;
  lines: string[] = [];

  override onReverse(): void {
    for (const line of this.lines.splice(0)) this[LIFETIME].context.runtime.engine.use(DebugConsole).run(line);
  }
}

/** Plays the part of the player, and of the player's machine, from a journal. */
export class ReplayInputDriver {
  /** The name of the first widget that the journal works and the game does not show. */
  missing: { tick: number; name: string } | undefined;
  readonly #runtime: Runtime;
  readonly #platform: HeadlessPlatform;
  readonly #hub: DeviceInputSystem;
  readonly #input: Map<number, JournalEvent[]>;
  /** Latest first. */
  readonly #conditions: Journal['conditions'];
  /** The journal's events, each with whether the console took it. The headless platform's own are left out. */
  readonly #sent = new WeakMap<RawInput, boolean>();
  /** How far each press has been moved, to land on its widget. */
  readonly #shifts = new Map<number | undefined, Point>();
  #now: RecordedEnvironment | undefined;
  #understudy: DebugToolStub | undefined;

  constructor(journal: Journal, runtime: Runtime, platform: HeadlessPlatform) {
    this.#runtime = runtime;
    this.#platform = platform;
    this.#input = new Map(journal.input.map(([tick, ...events]) => [tick, events]));
    this.#conditions = [...journal.conditions].reverse();
    platform.devices.prefersTouch = journal.conditions.at(0)?.[1].prefersTouch ?? false;
    this.#hub = hubOf(runtime.engine);
  }

  setConditions(tick: number): void {
    const runtime = this.#runtime;
    const platform = this.#platform;
    while ((this.#conditions.at(-1)?.[0] ?? Infinity) <= tick) {
      const old = this.#now;
      const { surface, insets, reducedMotion, prefersTouch, canFullScreen, fullScreen, deadZone, bindings } =
        (this.#now = this.#conditions.pop()![1]);
      Object.assign(platform, { surface, reducedMotion });
      Object.assign(platform.devices, { prefersTouch, canFullScreen, fullScreen });
      if (insets) platform.mirror.safeArea = insets;
      deskIn(runtime)?.fit(surface);
      this.#hub.pads.deadZone = deadZone;
      if (bindings && JSON.stringify(bindings) !== JSON.stringify(old?.bindings))
        runtime.root.use(Bindings).restore(bindings);
    }
  }

  /** Queues a tick's input. */
  act(tick: number): void {
    const runtime = this.#runtime;
    const hub = this.#hub;
    const events = this.#input.get(tick) ?? [];
    const { input, engine } = runtime;
    if (tick === 1) {
      input.more = {
        beginTick: () => hub.beginTick(),
        take: (event, next) => {
          const isTaken = !this.#sent.has(event) || hub.take(event, next);
          if (isTaken && event.type === 'keydown' && this.#sent.get(event)) input.popped.add(event.code);
          return isTaken;
        },
      };
    }
    this.setConditions(tick);
    const held = this.#now?.held ?? false;
    const lines = events.flatMap((event) => (event.type === 'command' ? event.line : []));
    if (held || lines.length > 0)
      Object.assign((this.#understudy ??= new DebugToolStub(engine)), { modal: held, lines });
    else this.#dismiss();
    runtime.commit();
    for (const each of events) {
      const event = each.type !== 'command' && this.#aim(each, tick);
      if (!event) continue;
      this.#sent.set(event, each.taken === true);
      input.enqueue(event);
    }
  }

  leave(): void {
    this.#runtime.input.more = this.#hub;
    this.#dismiss();
  }

  #dismiss(): void {
    this.#understudy?.destroy();
    this.#understudy = undefined;
  }

  /** The raw input for an event. A press that would miss its widget, because the layout has changed, is moved onto it. */
  #aim({ widget, taken: _, ...rest }: Exclude<JournalEvent, { type: 'command' }>, tick: number): RawInput | undefined {
    const event = rest;
    const desk = deskIn(this.#runtime);
    const target = widget && desk && targetOf(desk, widget);
    if (widget && !target) this.missing ??= { tick, name: widget[0] };
    if (event.type === 'widget') return target && { ...event, id: target.seat.id };
    if (event.type === 'pointerdown') {
      const aim = target && targetAt(desk, event)?.seat !== target.seat ? pressPointOf(target) : event;
      this.#shifts.set(event.finger, { x: aim.x - event.x, y: aim.y - event.y });
    }
    if (!('x' in event)) return event;
    const { x, y } = this.#shifts.get(event.finger) ?? { x: 0, y: 0 };
    if (event.type === 'pointerup') this.#shifts.delete(event.finger);
    return { ...event, x: event.x + x, y: event.y + y };
  }
}
