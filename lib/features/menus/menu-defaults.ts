import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { MenuWords } from './menu-strings.js';

/** The defaults shared by all built-in menus of one engine. */
export class MenuDefaults {
  words: Partial<MenuWords> = {};
  /** Called after each change that a player makes in a settings menu. */
  onSettingsChange: (() => void) | undefined;
}

export const menuDefaultsOf = (owner: Owner): MenuDefaults => lifetimeOf(owner).context.runtime.root.use(MenuDefaults);
