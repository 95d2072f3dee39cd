import { inRange, integer } from '../../core/checks.js';
import { ProsceniumError } from '../../core/errors.js';
import { lookUp } from '../../core/look-up.js';
import { EventBus } from '../../engine/event-bus.js';
import type { DataArgument } from '../../engine/exits.js';
import type { Owner } from '../../engine/owner.js';
import { TickedComponent, TICK } from '../../engine/ticked-component.js';
import { TICK_EPSILON } from '../../engine/timers.js';
import { addToHash } from '../../engine/protocols/record.js';
import { checkDialogue } from './dialogue-tree.js';
import type { DialogueChoice, DialogueTree, DialogueText } from './dialogue-tree.js';
import { clockOf } from '../../engine/extension.js';

/** A line of a running dialogue. Each line is a new object. */
export interface DialogueLine<Key extends string = string> {
  /** The key of the line's node. */
  readonly node: Key;
  /** The name of the character who speaks, or an empty string. */
  readonly speaker: string;
  /** The text, as evaluated when the line began. */
  readonly text: string;
  /** The labels of the choices whose conditions held when the line began. */
  readonly choices: readonly string[];
}

/** The events of a {@link Dialogue}, by name. */
export interface DialogueEvents<Key extends string = string> {
  /** Emitted when the dialogue starts, with the key of the first node. */
  start: Key;
  /** Emitted when a line begins. */
  line: DialogueLine<Key>;
  /** Emitted when the player selects a choice, after its `onSelect`. */
  choice: {
    /** The key of the node that offered the choice. */
    readonly node: Key;
    /** The index of the choice in {@link DialogueLine.choices}. */
    readonly index: number;
    /** The label of the choice. */
    readonly text: string;
  };
  /** Emitted when the dialogue ends, with the key of the last node. */
  end: Key;
}

/** The plain data that {@link Dialogue.save} returns. */
export interface DialogueState {
  /** The key of the current node, or `undefined` if the dialogue is not running. */
  node: string | undefined;
  /** The ticks spent at the node. They are counted only if the node has a `duration`. */
  elapsed: number;
  /** The keys of the nodes that the dialogue has reached. */
  visited: string[];
}

/**
 * Runs a conversation from a dialogue tree, without any UI. Show it in a {@link DialogueBox}, or in your own widgets.
 *
 * @example
 * ```ts
 * const talk = new Dialogue(this, ferryman, hero);
 * talk.events.on(this, 'line', (line) => console.log(line.speaker, line.text, line.choices));
 * talk.start();
 * talk.choose(0);
 * ```
 */
export class Dialogue<Key extends string = string, Context = void> extends TickedComponent {
  readonly #events = new EventBus<DialogueEvents>();
  /** Emits `start`, `line`, `choice` and `end`. */
  readonly events = this.#events as unknown as EventBus<DialogueEvents<Key>>;
  readonly #tree: DialogueTree<Key, Context>;
  readonly #context: never;
  #visited = new Set<string>();
  #line: DialogueLine<Key> | undefined;
  #offered: DialogueChoice<Key, Context>[] = [];
  #elapsed = 0;
  /** Counts transitions, so that a transition is abandoned if one of its hooks starts another. */
  #transitionCount = 0;

  /**
   * Creates a dialogue that has not started yet.
   *
   * @param owner - The owner, whose clock times each node's `duration`.
   * @param tree - A result of {@link defineDialogue}.
   * @param context - The game state to pass to the tree's callbacks. It may be omitted if they take none.
   * @throws {@link ProsceniumError} `unknown-name` or `bad-argument` if the tree is invalid, or `destroyed` if the
   * owner has been destroyed.
   */
  constructor(owner: Owner, tree: DialogueTree<Key, Context>, ...context: DataArgument<Context>) {
    checkDialogue(tree);
    super(owner, 'behavior');
    this.#tree = tree;
    this.#context = context[0] as never;
  }

  /** The current line, or `undefined` before the dialogue starts and after it ends. */
  get line(): DialogueLine<Key> | undefined {
    return this.#line;
  }

  /**
   * Tests whether this dialogue has ever reached a node, including before a restart.
   *
   * @param node - The key of the node.
   * @returns Whether the node has been reached.
   * @throws {@link ProsceniumError} `unknown-name` if the tree has no such node.
   */
  visited(node: Key): boolean {
    lookUp('node', this.#tree.nodes, node);
    return this.#visited.has(node);
  }

  /**
   * Starts the dialogue. If it is already running, it jumps to the node.
   *
   * @param node - The key of the node to start at. The default is the tree's `start`.
   * @returns This dialogue, for chaining.
   * @throws {@link ProsceniumError} `unknown-name` if the tree has no such node.
   */
  start(node: Key = this.#tree.start): this {
    lookUp('node', this.#tree.nodes, node);
    this.#events.emit('start', node);
    this.#goTo(node);
    return this;
  }

  /**
   * Selects one of the current line's choices, and moves to that choice's next node.
   *
   * @param index - The index of the choice in `line.choices`.
   * @throws {@link ProsceniumError} `bad-argument` if the line has no choices, or the index is out of range.
   */
  choose(index: number): void {
    const line = this.#line;
    if (!line?.choices.length)
      throw new ProsceniumError('bad-argument', 'There is nothing to choose. Check line.choices first.');
    const { onSelect, next } = this.#offered[integer("A choice's index", index, 0, line.choices.length - 1)];
    const transitionCount = this.#transitionCount;
    onSelect?.(this.#context);
    this.events.emit('choice', { node: line.node, index, text: line.choices[index] });
    if (transitionCount === this.#transitionCount) this.#goTo(next);
  }

  /**
   * Moves past a line that has no choices, to its next node or to the end.
   *
   * @returns `false`, with no effect, if the line has choices or the dialogue is not running.
   */
  advance(): boolean {
    const line = this.#line;
    if (line?.choices.length === 0) this.#goTo(this.#tree.nodes[line.node].next);
    return line?.choices.length === 0;
  }

  /** Ends the dialogue immediately, and emits `end` if it was running. */
  end(): void {
    this.#goTo(undefined);
  }

  /**
   * Captures the dialogue's progress for a save.
   *
   * @returns The current node and the visited nodes, as plain data.
   */
  save(): DialogueState {
    return { node: this.#line?.node, elapsed: this.#elapsed, visited: [...this.#visited] };
  }

  /**
   * Returns to a saved line, without calling `onEnter` or emitting an event.
   *
   * @param state - A result of {@link Dialogue.save}.
   * @throws {@link ProsceniumError} `unknown-name` if the tree lacks the saved node, or `bad-argument` if the saved
   * time is invalid.
   */
  restore({ node, elapsed, visited }: DialogueState): void {
    inRange("A saved dialogue's elapsed", elapsed, 0);
    this.#line = node === undefined ? undefined : this.#lineAt(node as Key);
    this.#elapsed = elapsed;
    this.#visited = new Set(visited);
  }

  /** Advances past a line whose `duration` has run out. The engine calls it in each tick. */
  [TICK](): void {
    const node = this.#line && this.#tree.nodes[this.#line.node];
    const { tickRate } = clockOf(this);
    if (!node?.duration) return;
    this.#elapsed++;
    if (this.#elapsed >= node.duration * tickRate - TICK_EPSILON) this.#goTo(node.next);
  }

  #goTo(node: Key | undefined): void {
    const last = this.#line;
    const transitionCount = ++this.#transitionCount;
    const events = this.#events;
    addToHash(this, node ?? '');
    this.#elapsed = 0;
    if (node === undefined) {
      this.#line = undefined;
      if (last) events.emit('end', last.node);
      return;
    }
    this.#visited.add(node);
    this.#tree.nodes[node].onEnter?.(this.#context);
    if (transitionCount !== this.#transitionCount) return;
    this.#line = this.#lineAt(node);
    events.emit('line', this.#line);
  }

  #lineAt(node: Key): DialogueLine<Key> {
    const { speaker = '', text, choices = [] } = lookUp('node', this.#tree.nodes, node);
    const resolveText = (words: DialogueText<Context>): string =>
      typeof words === 'string' ? words : words(this.#context);
    this.#offered = choices.filter(({ when }) => !when || when(this.#context));
    return { node, speaker, text: resolveText(text), choices: this.#offered.map((choice) => resolveText(choice.text)) };
  }
}
