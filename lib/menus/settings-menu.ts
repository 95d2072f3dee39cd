import { BUSES, checkBus, Volumes } from '../audio/volumes.js';
import type { SoundBus } from '../audio/volumes.js';
import { LIFETIME } from '../base/lifetime.js';
import { buttonsOf, checkAction } from '../devices/action-map.js';
import type { ActionMap, ButtonName } from '../devices/action-map.js';
import { Actions } from '../devices/actions.js';
import { InputDevices } from '../devices/devices.js';
import { Overlay } from '../engine/overlay.js';
import type { Owner } from '../engine/owner.js';
import { CHOOSER, Quality } from '../passes/quality.js';
import type { QualityPreset } from '../passes/quality.js';
import { DEFAULT_QUALITY } from '../render/quality.js';
import { Backdrop } from '../ui/backdrop.js';
import { Button } from '../ui/button.js';
import { Choice } from '../ui/choice.js';
import { Column, ScrollList } from '../ui/containers.js';
import { Menu } from '../ui/menu.js';
import { Slider } from '../ui/slider.js';
import { Toggle } from '../ui/toggle.js';
import { BindingTable } from './binding-table.js';
import { readSettings } from './stored-settings.js';
import type { StoredSettings } from './stored-settings.js';
import { toWords } from './words.js';
import type { MenuWords } from './words.js';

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
}

const PRESETS = ['low', 'medium', 'high', 'ultra'] as const;

/** @internal Throws for whatever the menu would refuse. */
export function checkSettingsOptions({ actions = {}, names = {}, buses = [], words }: SettingsMenuOptions): MenuWords {
  for (const bus of buses) checkBus(bus);
  const buttons = buttonsOf(actions);
  for (const name of Object.keys(names)) checkAction(buttons, name, '');
  return toWords(words);
}

/**
 * Quality, volume, full screen and key bindings. Each change takes effect at once, and it exits with them all, to be stored.
 *
 * @example
 * new SettingsMenu(this, { actions: playerActions }).on({ done: (all) => (localStorage.settings = JSON.stringify(all)) });
 */
export class SettingsMenu<const Map extends ActionMap = ActionMap> extends Overlay<{ done: StoredSettings }> {
  override readonly modal = true;
  /** Make widgets of your own in this. They go between the ready ones and the key bindings. */
  readonly list: Column;
  readonly #screen: { toggle: Toggle; devices: InputDevices } | undefined;
  #wasFull: boolean | undefined;

  constructor(owner: Owner, options: SettingsMenuOptions<Map> = {}) {
    const { actions, names = {}, quality = true, volume = true, fullScreen = true, buses = BUSES } = options;
    const words = checkSettingsOptions(options);
    super(owner);
    const { engine, gpu } = this[LIFETIME].context.runtime;
    const done = (): void => this.exit('done', readSettings(this));
    new Backdrop(this, { animate: true });
    const menu = new Menu(this, { title: words.settings, width: 480, padding: 16, animate: true, onCancel: done });
    const scroller = new ScrollList(menu);
    const list = (this.list = new Column(scroller, { gap: 4 }));

    if (quality) {
      const settings = engine.use(Quality);
      const [first, chooser] = [settings.settings, settings[CHOOSER]];
      const preset = settings.preset ?? (gpu.quality === DEFAULT_QUALITY ? 'high' : ('custom' as const));
      new Choice<QualityPreset | 'automatic' | 'custom'>(list, {
        label: words.quality,
        options: [...(chooser ? (['automatic'] as const) : []), ...PRESETS, ...(preset === 'custom' ? [preset] : [])],
        value: chooser?.enabled ? 'automatic' : preset,
        format: (name) => words[name],
        onChange: (name) =>
          name === 'automatic' ? (chooser!.enabled = true) : settings.set(name === 'custom' ? first : name),
      });
    }
    if (volume) {
      const volumes = engine.use(Volumes);
      const format = (share: number): string => `${Math.round(share * 100)}%`;
      for (const name of ['master', ...buses] as const) {
        const label = words[name === 'master' ? 'volume' : name];
        new Slider(list, { label, value: volumes[name], format, onChange: (share) => (volumes[name] = share) });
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
    if (actions) new BindingTable(scroller, new Actions<ActionMap>(this, actions), names, words);
    new Button(menu, { label: words.done, primary: true, onClick: done });
  }

  /** The player can leave full screen by the browser's own key. A subclass that overrides this calls `super.onFrame(dt)`. */
  override onFrame(_dt: number): void {
    const screen = this.#screen;
    if (screen && screen.devices.fullScreen !== this.#wasFull)
      screen.toggle.value = this.#wasFull = screen.devices.fullScreen;
  }
}
