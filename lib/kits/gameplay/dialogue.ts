import { inRange, integer } from '../../core/checks.js';
import { ProsceniumError } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { lookUp } from '../../core/look-up.js';
import { EventBus } from '../../engine/event-bus.js';
import type { DataArgument } from '../../engine/exits.js';
import type { Owner } from '../../engine/owner.js';
import { BehaviorPhaseSystem, TickedComponent, TICK } from '../../engine/ticked-component.js';
import { ROUNDING } from '../../engine/timers.js';
import { addToHash } from '../../persistence/replay/outside.js';
import { checkDialogue } from './dialogue-tree.js';
import type { DialogueChoice, DialogueTree, Words } from './dialogue-tree.js';

/** What is being said. It is a new object for each line. */
export interface DialogueLine<Key extends string = string> {
  readonly node: Key;
  readonly speaker: string;
  readonly text: string;
  /** Those whose conditions passed as the line began. */
  readonly choices: readonly string[];
}

/** What a `Dialogue` emits, by name. */
export interface DialogueEvents<Key extends string = string> {
  start: Key;
  line: DialogueLine<Key>;
  choice: { readonly node: Key; readonly index: number; readonly text: string };
  /** With the last node. */
  end: Key;
}

/** What `Dialogue.save` gives, as plain data. */
export interface DialogueState {
  node: string | undefined;
  /** In ticks, at that node. */
  elapsed: number;
  visited: string[];
}

/**
 * A way through a dialogue tree, with nothing to show it. `DialogueBox` is a ready overlay for one.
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
  /** Rises at each move, so that one which a hook has overtaken goes no further. */
  #moves = 0;

  constructor(owner: Owner, tree: DialogueTree<Key, Context>, ...[context]: DataArgument<Context>) {
    checkDialogue(tree);
    super(owner, BehaviorPhaseSystem);
    this.#tree = tree;
    this.#context = context as never;
  }

  /** There is none until it has started, or once it has ended. */
  get line(): DialogueLine<Key> | undefined {
    return this.#line;
  }

  /** Whether it has ever come to a node. */
  visited(node: Key): boolean {
    lookUp('node', this.#tree.nodes, node);
    return this.#visited.has(node);
  }

  start(node: Key = this.#tree.start): this {
    lookUp('node', this.#tree.nodes, node);
    this.#events.emit('start', node);
    this.#go(node);
    return this;
  }

  /** By its place among the line's choices. */
  choose(index: number): void {
    const line = this.#line;
    if (!line?.choices.length)
      throw new ProsceniumError('bad-argument', 'There is nothing to choose. Check line.choices first.');
    const { onSelect, next } = this.#offered[integer('A choice', index, 0, line.choices.length - 1)];
    const moves = this.#moves;
    onSelect?.(this.#context);
    this.events.emit('choice', { node: line.node, index, text: line.choices[index] });
    if (moves === this.#moves) this.#go(next);
  }

  /** Goes on from a line that has no choices, and returns whether it could. */
  advance(): boolean {
    const line = this.#line;
    if (line?.choices.length === 0) this.#go(this.#tree.nodes[line.node].next);
    return line?.choices.length === 0;
  }

  end(): void {
    this.#go(undefined);
  }

  save(): DialogueState {
    return { node: this.#line?.node, elapsed: this.#elapsed, visited: [...this.#visited] };
  }

  /** It comes back to its line with no `onEnter` and no event. */
  restore({ node, elapsed, visited }: DialogueState): void {
    inRange("A saved dialogue's time", elapsed, 0);
    this.#line = node === undefined ? undefined : this.#lineAt(node as Key);
    this.#elapsed = elapsed;
    this.#visited = new Set(visited);
  }

  [TICK](): void {
    const node = this.#line && this.#tree.nodes[this.#line.node];
    const { tickRate } = this[LIFETIME].context.runtime;
    if (node?.duration && ++this.#elapsed >= node.duration * tickRate - ROUNDING) this.#go(node.next);
  }

  #go(node: Key | undefined): void {
    const last = this.#line;
    const moves = ++this.#moves;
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
    if (moves === this.#moves) events.emit('line', (this.#line = this.#lineAt(node)));
  }

  #lineAt(node: Key): DialogueLine<Key> {
    const { speaker = '', text, choices = [] } = lookUp('node', this.#tree.nodes, node);
    const say = (words: Words<Context>): string => (typeof words === 'string' ? words : words(this.#context));
    this.#offered = choices.filter(({ when }) => !when || when(this.#context));
    return { node, speaker, text: say(text), choices: this.#offered.map((choice) => say(choice.text)) };
  }
}
