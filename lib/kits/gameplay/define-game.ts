import type { Engine } from '../../engine/engine.js';
import type { CodeOf } from '../../engine/exits.js';
import type { Flow, FlowOptions, Scenes } from '../../engine/flow/flow-types.js';
import { buildFlow } from '../../engine/flow/flow.js';
import { PERSISTENT } from '../../engine/owner.js';
import type { DataOf, ExitsOf } from '../../engine/scene.js';
import { LoadFailedScreen } from '../../features/menus/load-failed-screen.js';
import { LoadingScreen } from '../../features/menus/loading-screen.js';
import { menuDefaultsOf } from '../../features/menus/menu-defaults.js';
import { checkWords } from '../../features/menus/menu-strings.js';
import type { MenuWords } from '../../features/menus/menu-strings.js';
import { checkName } from '../../persistence/saves/save-file.js';
import { checkTheme, Theme } from '../../features/ui/theme.js';
import type { ThemeOptions } from '../../features/ui/theme.js';
import { promptOnSaveConflicts } from './conflict-prompt.js';
import { persistSettings } from './settings-storage.js';

/** What `defineGame` takes: all that `defineFlow` does, and these. */
export interface GameOptions<All extends Scenes, Start extends keyof All> extends FlowOptions<All, Start> {
  /** Keeps its settings apart from those of other games on the same site. From 1 to 100 characters. Never change it. */
  name: string;
  /** How widgets look in every scene and ready screen. Default: the engine's own theme. */
  theme?: ThemeOptions;
  /** Replaces any of the words of the ready menus and screens. Default: English. */
  words?: Partial<MenuWords>;
}

class GameTheme extends Theme {
  readonly [PERSISTENT] = true;
}

/** An engine can run one game after another, and has only the latest one's theme. */
class CurrentTheme {
  theme: Theme | undefined;
}

/**
 * A flow with what players expect of a game. It restores their settings before the first scene and stores each change,
 * shows `LoadingScreen` during a load and `LoadFailedScreen` after a failed one, and asks before a save replaces another
 * tab's. Give `loading` or `failed` to use a screen of your own.
 *
 * @throws `bad-flow` as `defineFlow` does, and `bad-argument` or `unknown-name` for a bad `name`, `theme` or `words`.
 * @example defineGame({ name: 'gems', start: 'title', scenes, routes });
 */
export function defineGame<All extends Scenes, Start extends keyof All & string>(
  options: GameOptions<All, Start>,
): Flow<DataOf<All[Start]>, CodeOf<ExitsOf<All[keyof All]>>> {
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
