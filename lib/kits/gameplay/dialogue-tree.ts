import { callable, positive } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { suggest } from '../../core/suggest.js';

/** The text of a line or a choice: a string, or a function that is called with the context when the line begins. */
export type DialogueText<Context> = string | ((context: Context) => string);

/** One answer that the player may give. */
export interface DialogueChoice<Key extends string, Context> {
  /** The label of the choice. */
  text: DialogueText<Context>;
  /** The key of the next node. If omitted, the choice ends the dialogue. */
  next?: Key;
  /** Called when the line begins. The choice is offered only if this returns a truthy value. */
  when?: (context: Context) => unknown;
  /** Called when the player selects the choice, before the dialogue moves to `next`. */
  onSelect?: (context: Context) => unknown;
}

/** One line of a dialogue, and where it leads. */
export interface DialogueNode<Key extends string, Context> {
  /** The name of the character who speaks. If omitted, no name is shown. */
  speaker?: string;
  /** The text of the line. */
  text: DialogueText<Context>;
  /** The answers that the player can choose from. If omitted, the player advances to `next`. */
  choices?: readonly DialogueChoice<Key, Context>[];
  /** The key of the next node, if no choice is offered or `duration` runs out. If omitted, the dialogue ends. */
  next?: Key;
  /**
   * The time after which the dialogue advances to `next` automatically, in seconds. Greater than 0. If omitted, the
   * line waits for the player.
   */
  duration?: number;
  /** Called when the dialogue reaches the node, before its text and choices are evaluated. */
  onEnter?: (context: Context) => unknown;
}

/** The nodes of a dialogue. `Context` is the game state that its callbacks receive. */
export interface DialogueTree<Key extends string = string, Context = never> {
  /** The key of the first node. */
  readonly start: Key;
  /** The nodes, by key. Saves refer to nodes by these keys. */
  readonly nodes: Readonly<Record<Key, DialogueNode<Key, Context>>>;
}

/** Throws if a dialogue tree is invalid. */
export function checkDialogue(tree: DialogueTree): void {
  checkFields('A dialogue', tree, ['start', 'nodes']);
  const keys = new Set(Object.keys(tree.nodes ?? {}));
  const checkLink = (from: string, to: string): void => {
    if (!keys.has(to))
      throw new ProsceniumError(
        'unknown-name',
        `${from} leads to ${formatValue(to)}, which is not a node. ${suggest(to, keys)}`,
      );
  };
  const check = (
    what: string,
    part: DialogueNode<string, never> | DialogueChoice<string, never>,
    hooks: unknown[],
  ): void => {
    if (typeof part.text !== 'string' && typeof part.text !== 'function')
      throw badArgument(`${what}'s text`, 'a string or a function', part.text);
    for (const hook of hooks) if (hook !== undefined) callable(`${what}'s callback`, hook);
    if (part.next !== undefined) checkLink(what, part.next);
  };
  checkLink("A dialogue's start", tree.start);
  for (const [key, node] of Object.entries(tree.nodes)) {
    const what = `The dialogue's node ${formatValue(key)}`;
    checkFields(what, node, ['speaker', 'text', 'choices', 'next', 'duration', 'onEnter']);
    check(what, node, [node.onEnter]);
    if (node.duration !== undefined) positive(`${what}'s duration`, node.duration);
    if (!Array.isArray(node.choices ?? [])) throw badArgument(`${what}'s choices`, 'an array', node.choices);
    node.choices?.forEach((choice, i) => {
      checkFields(`${what}, choice ${i}`, choice, ['text', 'next', 'when', 'onSelect']);
      check(`${what}, choice ${i}`, choice, [choice.when, choice.onSelect]);
    });
  }
}

/**
 * Defines a branching dialogue tree, which a {@link Dialogue} runs. A link to a missing node is a compile error.
 *
 * @param tree - The dialogue's nodes.
 * @param tree.start - The key of the first node.
 * @param tree.nodes - The nodes, by key.
 * @returns The same tree, with its node keys and its context type inferred.
 * @throws {@link ProsceniumError} `unknown-name` for a link to a missing node or for an unknown field, or
 * `bad-argument` if a field has an invalid value.
 * @example
 * ```ts
 * const ferryman = defineDialogue({
 *   start: 'hello',
 *   nodes: {
 *     hello: {
 *       speaker: 'Ferryman',
 *       text: 'Crossing?',
 *       choices: [{ text: 'Pay', when: (hero: Hero) => hero.gold > 0, next: 'board' }, { text: 'No' }],
 *     },
 *     board: { text: 'Mind the step.', duration: 2 },
 *   },
 * });
 * ```
 */
export function defineDialogue<Key extends string, Context = void>(tree: {
  start: NoInfer<Key>;
  nodes: Record<Key, DialogueNode<NoInfer<Key>, Context>>;
}): DialogueTree<Key, Context> {
  checkDialogue(tree);
  return tree;
}
