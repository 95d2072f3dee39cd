import { LIFETIME } from '../../core/lifetime.js';
import type { ProsceniumError } from '../../core/errors.js';
import type { LoadFailure } from '../../engine/flow/run-plan.js';
import { Scene } from '../../engine/scene.js';
import type { SceneContext } from '../../engine/scene.js';
import { Button } from '../ui/button.js';
import { Label } from '../ui/label.js';
import { Menu } from '../ui/menu.js';
import { wordsOf } from './menu-strings.js';

/**
 * The error screen for a flow's `failed` option, which `defineGame` uses by default. It tells the player that a scene
 * did not load, and offers to try again or to return to the first scene. It logs the error as a warning.
 *
 * @example
 * ```ts
 * class Failed extends LoadFailedScreen {
 *   readonly help = new Label(this.menu, { text: 'Still stuck? Reload the page.', align: 'center' });
 * }
 * ```
 */
export class LoadFailedScreen extends Scene<'retry' | 'restart', LoadFailure> {
  /** The screen's menu. To add a widget, pass the menu as that widget's owner. */
  readonly menu: Menu;

  /**
   * Creates the screen. The engine calls this constructor.
   *
   * @param context - The context from the engine. A subclass passes it to `super` unchanged.
   */
  constructor(context: SceneContext) {
    super(context);
    const words = wordsOf(this);
    const { error, canRestart } = this.data;
    const isOffline = (error as Partial<ProsceniumError>).code === 'network';
    this[LIFETIME].context.runtime.warn(error.message);
    this.menu = new Menu(this, { title: words.loadFailed, width: 420 });
    new Label(this.menu, { text: isOffline ? words.loadOffline : words.loadBroken, role: 'status', align: 'center' });
    new Button(this.menu, { label: words.retry, primary: true, onClick: () => this.exit('retry') });
    if (canRestart) new Button(this.menu, { label: words.restart, onClick: () => this.exit('restart') });
  }
}
