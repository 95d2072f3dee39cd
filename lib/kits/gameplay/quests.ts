import { callable, inRange, oneOf, positive } from '../../core/checks.js';
import { badArgument, formatValue } from '../../core/errors.js';
import { checkFields, lookUp } from '../../core/look-up.js';
import { Component } from '../../engine/component.js';
import { EventBus } from '../../engine/event-bus.js';
import type { Owner } from '../../engine/owner.js';
import { addToHash } from '../../engine/protocols/record.js';

/** The name of a game event, with an optional filter on its payload. */
export type QuestTrigger<Events> = {
  [Name in keyof Events]: {
    on: Name;
    when?: (payload: Events[Name]) => unknown;
    /** How much one event advances an objective. Default 1. */
    amount?: (payload: Events[Name]) => number;
  };
}[keyof Events];

/** One objective of a quest. Without an event, it advances only through {@link QuestLog.advance}. */
export type Objective<Events> = { description?: string; /** Default 1. */ required?: number } & (
  QuestTrigger<Events> | { on?: undefined }
);

/** The definition of one quest, for {@link QuestLog}. */
export interface Quest<Events> {
  /** Default: its key. */
  name?: string;
  description?: string;
  /** The objectives, by key. The quest is completed when all are met. */
  objectives?: Record<string, Objective<Events>>;
  /** Whether the objectives must be met in order. */
  ordered?: boolean;
  fail?: QuestTrigger<Events>;
}

/** Quests by key. Saves refer to quests by these keys. Write `{ … } satisfies Quests<Events>`. */
export type Quests<Events = object> = Record<string, Quest<Events>>;

/** The status of a quest. */
export type QuestStatus = 'unstarted' | 'active' | 'completed' | 'failed';

/** The progress of one objective of a quest. */
export interface ObjectiveProgress<Key extends string = string> {
  readonly quest: Key;
  readonly objective: string;
  readonly description: string;
  readonly count: number;
  readonly required: number;
  readonly met: boolean;
}

/** The events of a {@link QuestLog}, by name. */
export interface QuestEvents<Key extends string = string> {
  start: Key;
  progress: ObjectiveProgress<Key>;
  complete: Key;
  fail: Key;
  /** Emitted after any of the other events, and after a restore. */
  change: void;
}

/** The plain data that {@link QuestLog.save} returns. */
export type QuestLogState = Record<string, { status: QuestStatus; counts: Record<string, number> }>;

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
 * Tracks which quests have been started, and their progress. Objectives advance automatically from the game's events.
 *
 * @example
 * const kill = { required: 3, on: 'killed', when: (kind: string) => kind === 'rat' } as const;
 * new QuestLog(this, { rats: { objectives: { kill } } }, events);
 */
export class QuestLog<Events extends object = object, All extends Quests<Events> = Quests<Events>> extends Component {
  readonly events = new EventBus<QuestEvents<keyof All & string>>();
  readonly quests: All;
  readonly #quests: Quests<AnyEvents>;
  /** The quests that have been started, in starting order. */
  #started = new Map<keyof All & string, { status: QuestStatus; counts: Map<string, number> }>();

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

  status(quest: keyof All & string): QuestStatus {
    lookUp('quest', this.#quests, quest);
    return this.#started.get(quest)?.status ?? 'unstarted';
  }

  progress(quest: keyof All & string): ObjectiveProgress<keyof All & string>[] {
    const { objectives = {} } = lookUp('quest', this.#quests, quest);
    return Object.entries(objectives).map(([objective, { description = objective, required = 1 }]) => {
      const count = Math.min(this.#started.get(quest)?.counts.get(objective) ?? 0, required);
      return { quest, objective, description, count, required, met: count === required };
    });
  }

  /** Starts a quest, or restarts a failed quest from scratch. Returns false if it is active or completed. */
  start(quest: keyof All & string): boolean {
    if (!['unstarted', 'failed'].includes(this.status(quest))) return false;
    this.#started.set(quest, { status: 'active', counts: new Map() });
    return this.#emitChange('start', quest);
  }

  /** Returns false, and does nothing, unless the quest is active and the objective is open. */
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

  /** Completes a quest regardless of its objectives. Like `fail`, it returns false for a quest that is not active. */
  complete(quest: keyof All & string): boolean {
    return this.#end(quest, 'completed') && this.#emitChange('complete', quest);
  }

  fail(quest: keyof All & string): boolean {
    return this.#end(quest, 'failed') && this.#emitChange('fail', quest);
  }

  save(): QuestLogState {
    const entries = [...this.#started].map(([quest, { status, counts }]) => [
      quest,
      { status, counts: Object.fromEntries(counts) },
    ]);
    return Object.fromEntries(entries) as QuestLogState;
  }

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
