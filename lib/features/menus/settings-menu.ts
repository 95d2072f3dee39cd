import { BUSES, checkBus, Volumes } from '../audio/volumes.js';
import type { SoundBus } from '../audio/volumes.js';
import { LIFETIME } from '../../core/lifetime.js';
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
import { checkOptionalCallback } from '../ui/control.js';
import { Menu } from '../ui/menu.js';
import { Slider } from '../ui/slider.js';
import { Toggle } from '../ui/toggle.js';
import { BindingTable } from './binding-table.js';
import { menuDefaultsOf } from './menu-defaults.js';
import { readSettings } from './stored-settings.js';
import type { StoredSettings } from './stored-settings.js';
import { checkWords, wordsOf } from './menu-strings.js';
import type { MenuWords } from './menu-strings.js';

/** What `new SettingsMenu` takes. */
export interface SettingsMenuOptions<Map extends ActionMap = ActionMap> {
  /** The map whose buttons can be rebound. Default: none. */
  actions?: Map;
  /** What to call each of them, where its name will not do; or `null` to leave it out. */
  names?: Partial<Record<ButtonName<NoInfer<Map>>, string | null>>;
  /** False leaves that setting out. */
  quality?: boolean;
  volume?: boolean;
  fullScreen?: boolean;
  /** Those that get a slider under the master volume's. Default: all three. */
  buses?: readonly SoundBus[];
  words?: Partial<MenuWords>;
  /** Hears all of the settings after each change that the player makes, for a game that stores them itself. */
  onChange?: (settings: StoredSettings) => void;
}

const PRESETS = ['low', 'medium', 'high', 'ultra'] as const;

/** @internal Throws for whatever the menu would refuse. */
export function checkSettingsOptions(options: SettingsMenuOptions): void {
  const { actions = {}, names = {}, buses = [], words = {}, onChange } = options;
  for (const bus of buses) checkBus(bus);
  const buttons = buttonsOf(actions);
  for (const name of Object.keys(names)) checkAction(buttons, name, '');
  checkWords(words);
  checkOptionalCallback("A settings menu's onChange", onChange);
}

/** An engine's default quality is shown as High. It goes by value, as restored settings are a copy. */
const isDefault = (quality: QualitySettings): boolean =>
  Object.entries(DEFAULT_QUALITY).every(([name, value]) => quality[name as keyof QualitySettings] === value);

/**
 * Quality, volume, full screen and key bindings. Each change takes effect at once, and in a game made by `defineGame` it is
 * stored at once too. It exits with all of the settings.
 *
 * @example new SettingsMenu(this, { actions: playerActions });
 */
export class SettingsMenu<const Map extends ActionMap = ActionMap> extends Overlay<{ done: StoredSettings }> {
  override readonly modal = true;
  /** Make widgets of your own in this. They go between the ready ones and the key bindings. */
  readonly list: Column;
  readonly #screen: { toggle: Toggle; devices: InputDevices } | undefined;
  #wasFull: boolean | undefined;

  constructor(owner: Owner, options: SettingsMenuOptions<Map> = {}) {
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
    const list = (this.list = new Column(scroller, { gap: 4 }));

    if (quality) {
      const settings = engine.use(Quality);
      const first = settings.settings;
      const chooser = settings[AUTO_QUALITY];
      const preset = settings.preset ?? (isDefault(first) ? 'high' : ('custom' as const));
      new Choice<QualityPreset | 'automatic' | 'custom'>(list, {
        label: words.quality,
        options: [...(chooser ? (['automatic'] as const) : []), ...PRESETS, ...(preset === 'custom' ? [preset] : [])],
        value: chooser?.enabled ? 'automatic' : preset,
        format: (name) => words[name],
        onChange: (name) => {
          if (name === 'automatic') chooser!.enabled = true;
          else settings.set(name === 'custom' ? first : name);
          report();
        },
      });
    }
    if (volume) {
      const volumes = engine.use(Volumes);
      const format = (share: number): string => `${Math.round(share * 100)}%`;
      for (const name of ['master', ...buses] as const) {
        const label = words[name === 'master' ? 'volume' : name];
        const onChange = (share: number): void => {
          volumes[name] = share;
          report();
        };
        new Slider(list, { label, value: volumes[name], format, onChange });
      }
    }
    const devices = engine.use(InputDevices);
    if (fullScreen && devices.canFullScreen) {
      const onChange = (isWanted: boolean): unknown => (devices.fullScreen = isWanted);
      this.#screen = {
        devices,
        toggle: new Toggle(list, { label: words.fullScreen, value: devices.fullScreen, onChange }),
      };
    }
    if (actions) {
      // Outside the list, since the rows that it speaks of may be scrolled out of sight.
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

  /** The player can leave full screen by the browser's own key. A subclass that overrides this calls `super.onFrame(dt)`. */
  override onFrame(_dt: number): void {
    const screen = this.#screen;
    if (screen && screen.devices.fullScreen !== this.#wasFull)
      screen.toggle.value = this.#wasFull = screen.devices.fullScreen;
  }
}
