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
 * A screen for a flow's `failed`. It tells the player in plain words that a scene did not load, and offers to try again
 * or to go back to the first scene. The error itself is logged as a warning.
 *
 * @example defineFlow({ start, scenes, routes, failed: LoadFailedScreen });
 */
export class LoadFailedScreen extends Scene<'retry' | 'restart', LoadFailure> {
  /** The menu, which can own additional widgets. */
  readonly menu: Menu;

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
