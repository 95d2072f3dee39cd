import { callable, inRange, oneOf, positive } from '../../core/checks.js';
import { badArgument, formatValue } from '../../core/errors.js';
import { checkFields, lookUp } from '../../core/look-up.js';
import { Component } from '../../engine/component.js';
import { EventBus } from '../../engine/event-bus.js';
import type { Owner } from '../../engine/owner.js';
import { addToHash } from '../../engine/protocols/record.js';

/** A game event that advances an objective or fails a quest: its name, and an optional filter on its payload. */
export type QuestTrigger<Events> = {
  [Name in keyof Events]: {
    /** The name of the event. */
    on: Name;
    /** Filters the events. An event counts only if this returns a truthy value. */
    when?: (payload: Events[Name]) => unknown;
    /** Returns how much one event advances an objective. If omitted, each event counts as 1. */
    amount?: (payload: Events[Name]) => number;
  };
}[keyof Events];

/** One objective of a quest. Without an event, it advances only through {@link QuestLog.advance}. */
export type Objective<Events> = {
  /** The text to show to the player. If omitted, the objective's key is used. */
  description?: string;
  /** The count at which the objective is met. Greater than 0. @defaultValue 1 */
  required?: number;
} & (
  | QuestTrigger<Events>
  | {
      /** Omit the event for an objective that only {@link QuestLog.advance} advances. */
      on?: undefined;
    }
);

/** The definition of one quest, for {@link QuestLog}. */
export interface Quest<Events> {
  /** The title, for the game's own UI. The engine does not use it, and gives it no default. */
  name?: string;
  /** A description, for the game's own UI. */
  description?: string;
  /** The objectives, by key. The quest is completed when all are met. */
  objectives?: Record<string, Objective<Events>>;
  /** Whether the objectives must be met in the order that they are listed. @defaultValue `false` */
  ordered?: boolean;
  /** The event that fails the quest while it is active. */
  fail?: QuestTrigger<Events>;
}

/** Quests by key. Saves refer to quests by these keys. Write `{ … } satisfies Quests<Events>`. */
export type Quests<Events = object> = Record<string, Quest<Events>>;

/** The status of a quest. */
export type QuestStatus = 'unstarted' | 'active' | 'completed' | 'failed';

/** The progress of one objective of a quest. */
export interface ObjectiveProgress<Key extends string = string> {
  /** The quest's key. */
  readonly quest: Key;
  /** The objective's key. */
  readonly objective: string;
  /** The objective's description, or its key if it has none. */
  readonly description: string;
  /** The progress so far, from 0 to `required`. */
  readonly count: number;
  /** The count at which the objective is met. */
  readonly required: number;
  /** Whether `count` has reached `required`. */
  readonly met: boolean;
}

/** The events of a {@link QuestLog}, by name. */
export interface QuestEvents<Key extends string = string> {
  /** Emitted with a quest's key when it starts or restarts. */
  start: Key;
  /** Emitted when an objective advances. */
  progress: ObjectiveProgress<Key>;
  /** Emitted with a quest's key when it is completed. */
  complete: Key;
  /** Emitted with a quest's key when it fails. */
  fail: Key;
  /** Emitted after any of the other events, and after a restore. */
  change: void;
}

/** The plain data that {@link QuestLog.save} returns. */
export type QuestLogState = Record<
  string,
  {
    /** The quest's status. Quests that have not started are not saved. */
    status: QuestStatus;
    /** The progress of each objective, by key. */
    counts: Record<string, number>;
  }
>;

type AnyEvents = Record<string, unknown>;

const TRIGGER_FIELDS = ['on', 'when', 'amount'];

/** Validates quests, and returns the names of the events that they listen for. */
function checkQuests(quests: Quests<AnyEvents>): Set<string> {
  if (typeof quests !== 'object' || !quests || Array.isArray(quests))
    throw badArgument("A quest log's quests", 'an object that maps keys to quests', quests);
  const triggers = Object.entries(quests).flatMap(([key, quest]) => {
    checkFields(`The quest ${formatValue(key)}`, quest, ['name', 'description', 'objectives', 'ordered', 'fail']);
    if (quest.fail) checkFields(`The fail trigger of ${formatValue(key)}`, quest.fail, TRIGGER_FIELDS);
    for (const [name, objective] of Object.entries(quest.objectives ?? {})) {
      checkFields(`The objective ${formatValue(name)} of ${formatValue(key)}`, objective, [
        'description',
        'required',
        ...TRIGGER_FIELDS,
      ]);
      positive(
        `The required count of the objective ${formatValue(name)} of ${formatValue(key)}`,
        objective.required ?? 1,
      );
    }
    return [...Object.values(quest.objectives ?? {}), quest.fail].filter(
      (each): each is QuestTrigger<AnyEvents> => each?.on !== undefined,
    );
  });
  for (const { when, amount } of triggers)
    for (const each of [when, amount]) if (each) callable("A quest's when or amount", each);
  return new Set(triggers.map(({ on }) => on));
}

/**
 * Tracks the status of quests and the progress of their objectives. Objectives advance automatically from the game's
 * events.
 *
 * @example
 * ```ts
 * const events = new EventBus<{ killed: string }>();
 * const log = new QuestLog(this, { rats: { objectives: { kill: { required: 3, on: 'killed' } } } }, events);
 * log.start('rats');
 * events.emit('killed', 'rat');
 * ```
 */
export class QuestLog<Events extends object = object, All extends Quests<Events> = Quests<Events>> extends Component {
  /** Emits `start`, `progress`, `complete`, `fail` and `change`. */
  readonly events = new EventBus<QuestEvents<keyof All & string>>();
  /** The quest definitions that were passed to the constructor. */
  readonly quests: All;
  readonly #quests: Quests<AnyEvents>;
  /** The quests that have been started, in starting order. */
  #started = new Map<keyof All & string, { status: QuestStatus; counts: Map<string, number> }>();

  /**
   * Creates a log in which no quest has started.
   *
   * @param owner - The owner, such as a scene or a store.
   * @param quests - The quest definitions, by key.
   * @param events - The game's event bus. It is required if an objective or a `fail` trigger names an event.
   * @throws {@link ProsceniumError} `unknown-name` if a definition has an unknown field, `bad-argument` if a value is
   * invalid or the event bus is missing, or `destroyed` if the owner has been destroyed.
   */
  constructor(owner: Owner, quests: All, events?: EventBus<Events>) {
    const names = checkQuests(quests as Quests<AnyEvents>);
    if (names.size > 0 && !(events instanceof EventBus))
      throw badArgument("A quest log's third argument", 'the EventBus that its quests listen to', events);
    super(owner);
    this.quests = quests;
    this.#quests = quests as Quests<AnyEvents>;
    for (const name of names) events!.on(this, name as keyof Events, (payload) => this.#onEvent(name, payload));
  }

  /** The active quests, in the order in which they were started. */
  get active(): (keyof All & string)[] {
    return [...this.#started.keys()].filter((quest) => this.status(quest) === 'active');
  }

  /**
   * Reads the status of a quest.
   *
   * @param quest - The quest's key.
   * @returns The status, which is `'unstarted'` at first.
   * @throws {@link ProsceniumError} `unknown-name` if the quest is not defined.
   */
  status(quest: keyof All & string): QuestStatus {
    lookUp('quest', this.#quests, quest);
    return this.#started.get(quest)?.status ?? 'unstarted';
  }

  /**
   * Reads the progress of a quest, such as for a quest tracker on the HUD.
   *
   * @param quest - The quest's key.
   * @returns The progress of each objective, in the order of the definition.
   * @throws {@link ProsceniumError} `unknown-name` if the quest is not defined.
   */
  progress(quest: keyof All & string): ObjectiveProgress<keyof All & string>[] {
    const { objectives = {} } = lookUp('quest', this.#quests, quest);
    return Object.entries(objectives).map(([objective, { description = objective, required = 1 }]) => {
      const count = Math.min(this.#started.get(quest)?.counts.get(objective) ?? 0, required);
      return { quest, objective, description, count, required, met: count === required };
    });
  }

  /**
   * Starts a quest, or restarts a failed quest with no progress.
   *
   * @param quest - The quest's key.
   * @returns `false`, with no effect, if the quest is active or completed.
   * @throws {@link ProsceniumError} `unknown-name` if the quest is not defined.
   */
  start(quest: keyof All & string): boolean {
    if (!['unstarted', 'failed'].includes(this.status(quest))) return false;
    this.#started.set(quest, { status: 'active', counts: new Map() });
    return this.#emitChange('start', quest);
  }

  /**
   * Adds progress to an objective, and completes the quest if all of its objectives are then met.
   *
   * @param quest - The quest's key.
   * @param objective - The objective's key.
   * @param amount - The progress to add. 0 or more. The default is 1.
   * @returns `false`, with no effect, if the amount is 0, the quest is not active, or the objective is already met or
   * is waiting for an earlier objective of an ordered quest.
   * @throws {@link ProsceniumError} `unknown-name` if the quest or the objective is not defined, or `bad-argument` if
   * the amount is negative.
   */
  advance<Key extends keyof All & string>(
    quest: Key,
    objective: keyof All[Key]['objectives'] & string,
    amount = 1,
  ): boolean {
    lookUp(`objective of ${formatValue(quest)}`, lookUp('quest', this.#quests, quest).objectives ?? {}, objective);
    const open = this.#openObjectives(quest).find((each) => each.objective === objective);
    if (inRange('The amount to advance an objective by', amount, 0) === 0 || !open) return false;
    const count = Math.min(open.count + amount, open.required);
    this.#started.get(quest)!.counts.set(objective, count);
    addToHash(this, quest, objective, count);
    this.events.emit('progress', { ...open, count, met: count === open.required });
    const hasCompleted = this.progress(quest).every(({ met }) => met) && this.complete(quest);
    if (!hasCompleted) this.events.emit('change');
    return true;
  }

  /**
   * Completes a quest, regardless of its objectives.
   *
   * @param quest - The quest's key.
   * @returns `false`, with no effect, if the quest is not active.
   * @throws {@link ProsceniumError} `unknown-name` if the quest is not defined.
   */
  complete(quest: keyof All & string): boolean {
    return this.#end(quest, 'completed') && this.#emitChange('complete', quest);
  }

  /**
   * Fails a quest. A failed quest can be started again.
   *
   * @param quest - The quest's key.
   * @returns `false`, with no effect, if the quest is not active.
   * @throws {@link ProsceniumError} `unknown-name` if the quest is not defined.
   */
  fail(quest: keyof All & string): boolean {
    return this.#end(quest, 'failed') && this.#emitChange('fail', quest);
  }

  /**
   * Captures the log for a save.
   *
   * @returns The status and progress of each quest that has started, as plain data.
   */
  save(): QuestLogState {
    const entries = [...this.#started].map(([quest, { status, counts }]) => [
      quest,
      { status, counts: Object.fromEntries(counts) },
    ]);
    return Object.fromEntries(entries) as QuestLogState;
  }

  /**
   * Replaces all statuses and progress with a saved state. It emits only `change`.
   *
   * @param state - A result of {@link QuestLog.save}.
   * @throws {@link ProsceniumError} `unknown-name` if a saved quest is not defined, or `bad-argument` if a saved value
   * is invalid.
   */
  restore(state: QuestLogState): void {
    this.#started = new Map(
      Object.entries(state).map(([quest, { status, counts }]) => {
        lookUp('quest', this.#quests, quest);
        oneOf(`The saved status of ${formatValue(quest)}`, status, ['active', 'completed', 'failed']);
        for (const count of Object.values(counts)) inRange(`A saved count of ${formatValue(quest)}`, count, 0);
        return [quest, { status, counts: new Map(Object.entries(counts)) }];
      }),
    );
    this.events.emit('change');
  }

  #openObjectives(quest: keyof All & string): ObjectiveProgress<keyof All & string>[] {
    const unmet = this.status(quest) === 'active' ? this.progress(quest).filter(({ met }) => !met) : [];
    return this.#quests[quest].ordered ? unmet.slice(0, 1) : unmet;
  }

  /** An event counts only for objectives that were open when it arrived, so it cannot meet two ordered objectives. */
  #onEvent(name: string, payload: unknown): void {
    const matches = (trigger?: Objective<AnyEvents>): trigger is QuestTrigger<AnyEvents> =>
      trigger?.on === name && (!trigger.when || !!trigger.when(payload));
    for (const [quest, open] of this.active.map((each) => [each, this.#openObjectives(each)] as const)) {
      const { objectives = {}, fail } = this.#quests[quest];
      if (matches(fail)) this.fail(quest);
      for (const { objective } of open) {
        const trigger = objectives[objective];
        if (matches(trigger)) this.advance(quest, objective as never, trigger.amount?.(payload));
      }
    }
  }

  #end(quest: keyof All & string, status: QuestStatus): boolean {
    if (this.status(quest) !== 'active') return false;
    this.#started.get(quest)!.status = status;
    return true;
  }

  #emitChange(event: 'start' | 'complete' | 'fail', quest: keyof All & string): true {
    addToHash(this, quest, event);
    (this.events as EventBus<QuestEvents>).emit(event, quest);
    this.events.emit('change');
    return true;
  }
}
