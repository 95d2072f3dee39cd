import { checkOptions } from '../core/options.js';
import type { Engine } from '../engine/engine.js';
import type { CodeOf } from '../engine/exits.js';
import { FLOW_OPTIONS } from '../engine/flow/flow-types.js';
import type { Flow, FlowOptions, Scenes } from '../engine/flow/flow-types.js';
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

/** Options of {@link defineGame}, which include all the options of `defineFlow`. */
export interface GameOptions<All extends Scenes, Start extends keyof All> extends FlowOptions<All, Start> {
  /** Separates the game's settings from other games on the same site. From 1 to 100 characters. Never change it. */
  name: string;
  /** The widget theme of every scene and built-in screen. Default: the engine's own theme. */
  theme?: ThemeOptions;
  /** Replaces any of the strings of the built-in menus and screens. Default: English. */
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
 * Defines a flow with the features that players expect. It restores their settings before the first scene and stores
 * each change, shows `LoadingScreen` during a load and `LoadFailedScreen` after a failed load, and asks before a save
 * replaces another tab's save. Pass `loading` or `failed` to use your own screen.
 *
 * @throws `bad-flow` as `defineFlow` does, and `bad-argument` or `unknown-name` for a bad `name`, `theme` or `words`.
 * @example defineGame({ name: 'gems', start: 'title', scenes, routes });
 */
export function defineGame<All extends Scenes, Start extends keyof All & string>(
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
