import { checkOptions } from '../core/options.js';
import type { Engine } from '../engine/engine.js';
import type { CodeOf } from '../engine/exits.js';
import { FLOW_OPTIONS } from '../engine/flow/flow-types.js';
import type { Flow, FlowOptions, SceneMap } from '../engine/flow/flow-types.js';
import { buildFlow } from '../engine/flow/flow.js';
import { PERSISTENT } from '../engine/owner.js';
import type { DataOf, ExitsOf } from '../engine/scene.js';
import { LoadFailedScreen } from '../features/menus/load-failed-screen.js';
import { LoadingScreen } from '../features/menus/loading-screen.js';
import { menuDefaultsOf } from '../features/menus/menu-defaults.js';
import { checkWords } from '../features/menus/menu-strings.js';
import type { MenuWords } from '../features/menus/menu-strings.js';
import { checkName } from '../persistence/saves/save-file.js';
import { checkTheme, Theme } from '../features/ui/theme.js';
import type { ThemeOptions } from '../features/ui/theme.js';
import { promptOnSaveConflicts } from './conflict-prompt.js';
import { persistSettings } from './settings-storage.js';

/** The name, theme and strings of a game, in addition to all the options of `defineFlow`. */
export interface GameOptions<All extends SceneMap, Start extends keyof All> extends FlowOptions<All, Start> {
  /**
   * The key that separates the game's stored settings from those of other games on the same site. It has from 1 to 100
   * characters, with no `/`. If you change it, players lose their settings.
   */
  name: string;
  /** The widget theme of every scene and built-in screen. If omitted, the default theme applies. */
  theme?: ThemeOptions;
  /** Replacements for any strings of the built-in menus and screens. If omitted, the strings are in English. */
  words?: Partial<MenuWords>;
}

const GAME_OPTIONS = [...FLOW_OPTIONS, 'name', 'theme', 'words'] as const;

class GameTheme extends Theme {
  readonly [PERSISTENT] = true;
}

/** An engine can run several games in turn, and keeps only the latest game's theme. */
class CurrentTheme {
  theme: Theme | undefined;
}

/**
 * Defines a flow of scenes, like `defineFlow`, with the features that players expect. The game restores the player's
 * settings before its first scene, and stores each change from a settings menu. It shows `LoadingScreen` during a load
 * and `LoadFailedScreen` after a failed load. It asks before a save replaces a save from another tab.
 *
 * @param options - The name of the game, and its scenes and routes. Pass `loading` or `failed` to use your own screens.
 * @returns A flow, for `Engine.run` or `play`.
 * @throws {@link ProsceniumError} `bad-flow` if the scenes or routes are invalid, or `bad-argument` or `unknown-name`
 *   if `name`, `theme` or `words` is invalid.
 * @example
 * ```ts
 * class Village extends Scene<'quit'> {}
 *
 * const game = defineGame({
 *   name: 'gems',
 *   start: 'village',
 *   scenes: { village: Village },
 *   routes: { village: { quit: null } },
 * });
 * ```
 */
export function defineGame<All extends SceneMap, Start extends keyof All & string>(
  options: GameOptions<All, Start>,
): Flow<DataOf<All[Start]>, CodeOf<ExitsOf<All[keyof All]>>> {
  checkOptions('defineGame', options, GAME_OPTIONS);
  const { name, theme, words = {}, loading = LoadingScreen, failed = LoadFailedScreen } = options;
  checkName("A game's name", name);
  checkWords(words);
  if (theme) checkTheme(theme);
  const setUp = (engine: Engine): Promise<void> => {
    const current = engine.use(CurrentTheme);
    current.theme?.destroy();
    current.theme = theme && new GameTheme(engine, theme);
    menuDefaultsOf(engine).words = words;
    promptOnSaveConflicts(engine);
    return persistSettings(engine, name);
  };
  return buildFlow<All, Start>({ ...options, loading, failed }, setUp);
}
