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
  readonly node: Key;
  readonly speaker: string;
  readonly text: string;
  /** The choices whose conditions passed when the line began. */
  readonly choices: readonly string[];
}

/** The events of a {@link Dialogue}, by name. */
export interface DialogueEvents<Key extends string = string> {
  start: Key;
  line: DialogueLine<Key>;
  choice: { readonly node: Key; readonly index: number; readonly text: string };
  /** The payload is the last node. */
  end: Key;
}

/** The plain data that {@link Dialogue.save} returns. */
export interface DialogueState {
  node: string | undefined;
  /** The ticks spent at the node. */
  elapsed: number;
  visited: string[];
}

/**
 * Runs a dialogue tree, without any UI. {@link DialogueBox} is a built-in overlay that displays a dialogue.
 *
 * @example const talk = new Dialogue(this, ferryman, hero).start();
 */
export class Dialogue<Key extends string = string, Context = void> extends TickedComponent {
  readonly #events = new EventBus<DialogueEvents>();
  readonly events = this.#events as unknown as EventBus<DialogueEvents<Key>>;
  readonly #tree: DialogueTree<Key, Context>;
  readonly #context: never;
  #visited = new Set<string>();
  #line: DialogueLine<Key> | undefined;
  #offered: DialogueChoice<Key, Context>[] = [];
  #elapsed = 0;
  /** Counts transitions, so that a transition is abandoned if one of its hooks starts another. */
  #transitionCount = 0;

  constructor(owner: Owner, tree: DialogueTree<Key, Context>, ...[context]: DataArgument<Context>) {
    checkDialogue(tree);
    super(owner, 'behavior');
    this.#tree = tree;
    this.#context = context as never;
  }

  /** The current line, or `undefined` before the dialogue starts and after it ends. */
  get line(): DialogueLine<Key> | undefined {
    return this.#line;
  }

  /** Returns whether the dialogue has ever reached a node. */
  visited(node: Key): boolean {
    lookUp('node', this.#tree.nodes, node);
    return this.#visited.has(node);
  }

  start(node: Key = this.#tree.start): this {
    lookUp('node', this.#tree.nodes, node);
    this.#events.emit('start', node);
    this.#goTo(node);
    return this;
  }

  /** Selects a choice by its index in `line.choices`. */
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

  /** Advances past a line that has no choices, and returns whether it did. */
  advance(): boolean {
    const line = this.#line;
    if (line?.choices.length === 0) this.#goTo(this.#tree.nodes[line.node].next);
    return line?.choices.length === 0;
  }

  end(): void {
    this.#goTo(undefined);
  }

  save(): DialogueState {
    return { node: this.#line?.node, elapsed: this.#elapsed, visited: [...this.#visited] };
  }

  /** Restores the saved line without calling `onEnter` or emitting an event. */
  restore({ node, elapsed, visited }: DialogueState): void {
    inRange("A saved dialogue's elapsed", elapsed, 0);
    this.#line = node === undefined ? undefined : this.#lineAt(node as Key);
    this.#elapsed = elapsed;
    this.#visited = new Set(visited);
  }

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
