import { callable, positive } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { suggest } from '../../core/suggest.js';

/** Text, or a function that returns the text when it is needed. */
export type DialogueText<Context> = string | ((context: Context) => string);

/** One answer that the player may give. */
export interface DialogueChoice<Key extends string, Context> {
  text: DialogueText<Context>;
  /** The next node. If omitted, the dialogue ends. */
  next?: Key;
  /** The choice is offered only if this returns a truthy value. */
  when?: (context: Context) => unknown;
  onSelect?: (context: Context) => unknown;
}

/** One line of a dialogue, and where it leads. */
export interface DialogueNode<Key extends string, Context> {
  speaker?: string;
  text: DialogueText<Context>;
  choices?: readonly DialogueChoice<Key, Context>[];
  /** The next node, if no choice is offered or the `duration` runs out. If omitted, the dialogue ends. */
  next?: Key;
  /** The seconds after which the dialogue advances automatically. */
  duration?: number;
  onEnter?: (context: Context) => unknown;
}

/** The nodes of a dialogue. `Context` is the game state that its callbacks receive. */
export interface DialogueTree<Key extends string = string, Context = never> {
  readonly start: Key;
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
 * Validates a dialogue tree. A link to a missing node is a compile error, and also throws here.
 *
 * @example
 * defineDialogue({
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
 */
export function defineDialogue<Key extends string, Context = void>(tree: {
  start: NoInfer<Key>;
  nodes: Record<Key, DialogueNode<NoInfer<Key>, Context>>;
}): DialogueTree<Key, Context> {
  checkDialogue(tree);
  return tree;
}
