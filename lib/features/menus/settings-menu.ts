import { BUSES, checkBus, Volumes } from '../audio/volumes.js';
import type { SoundBus } from '../audio/volumes.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { buttonsOf, checkAction } from '../input/action-map.js';
import type { ActionMap, ButtonName } from '../input/action-map.js';
import { InputDevices } from '../input/devices.js';
import { Overlay } from '../../engine/overlay.js';
import type { Owner } from '../../engine/owner.js';
import { AUTO_QUALITY, Quality } from '../graphics/pipeline/quality.js';
import type { QualityPreset } from '../graphics/pipeline/quality.js';
import { DEFAULT_QUALITY } from '../../render/quality.js';
import type { QualitySettings } from '../../render/quality.js';
import { Backdrop } from '../ui/backdrop.js';
import { Button } from '../ui/button.js';
import { Choice } from '../ui/choice.js';
import { Column, ScrollList } from '../ui/containers.js';
import { Label } from '../ui/label.js';
import { checkOptionalCallback } from '../ui/labeled-widget.js';
import { Menu } from '../ui/menu.js';
import { Slider } from '../ui/slider.js';
import { Toggle } from '../ui/toggle.js';
import { BindingTable } from './binding-table.js';
import { menuDefaultsOf } from './menu-defaults.js';
import { readSettings } from './stored-settings.js';
import type { StoredSettings } from './stored-settings.js';
import { checkWords, wordsOf } from './menu-strings.js';
import type { MenuWords } from './menu-strings.js';

/** The settings that a {@link SettingsMenu} shows, and their labels. */
export interface SettingsMenuOptions<Map extends ActionMap = ActionMap> {
  /** The action map whose buttons the player can rebind. If omitted, the menu has no key bindings. */
  actions?: Map;
  /**
   * Display names for buttons, such as `{ 'move.up': 'Forward' }`, or `null` to hide a button. If omitted, each name is
   * derived from the action: `'move.up'` becomes "Move up".
   */
  names?: Partial<Record<ButtonName<NoInfer<Map>>, string | null>>;
  /** Whether to show the graphics quality setting. @defaultValue `true` */
  quality?: boolean;
  /** Whether to show the volume sliders. @defaultValue `true` */
  volume?: boolean;
  /** Whether to show the full-screen toggle, in browsers that allow full screen. @defaultValue `true` */
  fullScreen?: boolean;
  /** The audio buses that have a slider under the master volume. @defaultValue `['music', 'effects', 'voice']` */
  buses?: readonly SoundBus[];
  /** Replacements for the menu's strings. If omitted, the game's `words` apply. */
  words?: Partial<MenuWords>;
  /** Called with all of the settings after the player changes the quality, a volume or a binding. */
  onChange?: (settings: StoredSettings) => void;
}

const SETTINGS_MENU_OPTIONS = [
  'actions',
  'names',
  'quality',
  'volume',
  'fullScreen',
  'buses',
  'words',
  'onChange',
] as const;

const PRESETS = ['low', 'medium', 'high', 'ultra'] as const;

/** @internal Throws if the options are invalid. */
export function checkSettingsOptions(options: SettingsMenuOptions): void {
  const { actions = {}, names = {}, buses = [], words = {}, onChange } = options;
  if (!Array.isArray(buses)) throw badArgument("A settings menu's buses", 'an array of bus names', buses);
  buses.forEach(checkBus);
  const buttons = buttonsOf(actions);
  for (const name of Object.keys(names)) checkAction(buttons, name, '');
  checkWords(words);
  checkOptionalCallback("A settings menu's onChange", onChange);
}

/** An engine's default quality is shown as High. It is compared by value, since restored settings are a copy. */
const isDefault = (quality: QualitySettings): boolean =>
  Object.entries(DEFAULT_QUALITY).every(([name, value]) => quality[name as keyof QualitySettings] === value);

/**
 * A modal options menu for graphics quality, volume, full screen and key bindings. Each change takes effect at once,
 * and a game from `defineGame` also stores it, except for full screen. The menu exits with `done` and the settings.
 *
 * @example
 * ```ts
 * new SettingsMenu(this, { actions: playerActions, names: { 'move.up': 'Forward', crouch: null } });
 * ```
 */
export class SettingsMenu<const Map extends ActionMap = ActionMap> extends Overlay<{ done: StoredSettings }> {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = SETTINGS_MENU_OPTIONS;

  override readonly modal = true;
  /** The container for your own widgets, which appear between the built-in settings and the key bindings. */
  readonly list: Column;
  readonly #fullScreenSetting: { toggle: Toggle; devices: InputDevices } | undefined;
  #wasFullScreen: boolean | undefined;

  /**
   * Opens the menu.
   *
   * @param owner - The object that owns the menu. The menu is destroyed with its owner.
   * @param options - The settings to show, and their labels.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `unknown-name` if it names a string, an
   *   action or a control that does not exist.
   */
  constructor(owner: Owner, options: SettingsMenuOptions<Map> = {}) {
    checkConstructorOptions(new.target, options, SETTINGS_MENU_OPTIONS, owner);
    const { actions, names = {}, quality = true, volume = true, fullScreen = true, buses = BUSES } = options;
    checkSettingsOptions(options);
    const words = wordsOf(owner, options.words);
    super(owner);
    const { engine } = this[LIFETIME].context.runtime;
    const done = (): void => this.exit('done', readSettings(this));
    const report = (): void => {
      menuDefaultsOf(this).onSettingsChange?.();
      options.onChange?.(readSettings(this));
    };
    new Backdrop(this, { animate: true });
    const menu = new Menu(this, { title: words.settings, width: 480, padding: 16, animate: true, onCancel: done });
    const scroller = new ScrollList(menu);
    const list = new Column(scroller, { gap: 4 });
    this.list = list;

    if (quality) {
      const settings = engine.use(Quality);
      const initialSettings = settings.settings;
      const autoQuality = settings[AUTO_QUALITY];
      const preset = settings.preset ?? (isDefault(initialSettings) ? 'high' : ('custom' as const));
      new Choice<QualityPreset | 'automatic' | 'custom'>(list, {
        label: words.quality,
        options: [
          ...(autoQuality ? (['automatic'] as const) : []),
          ...PRESETS,
          ...(preset === 'custom' ? [preset] : []),
        ],
        value: autoQuality?.enabled ? 'automatic' : preset,
        format: (name) => words[name],
        onChange: (name) => {
          if (name === 'automatic') autoQuality!.enabled = true;
          else settings.set(name === 'custom' ? initialSettings : name);
          report();
        },
      });
    }
    if (volume) {
      const volumes = engine.use(Volumes);
      const format = (level: number): string => `${Math.round(level * 100)}%`;
      for (const name of ['master', ...buses] as const) {
        const label = words[name === 'master' ? 'volume' : name];
        const onChange = (level: number): void => {
          volumes[name] = level;
          report();
        };
        new Slider(list, { label, value: volumes[name], format, onChange });
      }
    }
    const devices = engine.use(InputDevices);
    if (fullScreen && devices.canFullScreen) {
      const onChange = (isWanted: boolean): void => {
        devices.fullScreen = isWanted;
      };
      this.#fullScreenSetting = {
        devices,
        toggle: new Toggle(list, { label: words.fullScreen, value: devices.fullScreen, onChange }),
      };
    }
    if (actions) {
      // The note is outside the list, since the rows that it mentions may be scrolled out of view.
      const note = new Label(menu, { role: 'status', size: 15, align: 'center', visible: false });
      const onChange = (affected: string[]): void => {
        note.text = `${words.alsoChanged}: ${affected.join(', ')}`;
        note.visible = affected.length > 0;
        report();
      };
      new BindingTable(scroller, { map: actions, names, words, onChange });
    }
    new Button(menu, { label: words.done, primary: true, onClick: done });
  }

  /**
   * Keeps the full-screen toggle in step with the browser. An override must call `super.onFrame(dt)`.
   *
   * @param dt - The time since the last frame, in seconds.
   */
  override onFrame(_dt: number): void {
    const setting = this.#fullScreenSetting;
    if (!setting || setting.devices.fullScreen === this.#wasFullScreen) return;
    this.#wasFullScreen = setting.devices.fullScreen;
    setting.toggle.value = this.#wasFullScreen;
  }
}
