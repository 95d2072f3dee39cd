import { inRange } from '../../core/checks.js';
import { ProsceniumError, formatValue } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import { Component } from '../../engine/component.js';
import type { TickGroup } from '../../engine/tick-group.js';
import type { Owner } from '../../engine/owner.js';
import type { Color } from '../../core/math/color.js';
import { colorRule, numberRule, ValidatedProperties } from '../../core/validated-properties.js';
import type { Rule } from '../../core/validated-properties.js';
import { checkFont, SYSTEM_FONT } from '../graphics/text/text-style.js';
import type { Rgba } from '../../core/math/color.js';
import { checkOptionsObject } from '../../core/options.js';

/**
 * The font, colors and spacing of widgets. Lengths are in interface units. An omitted value is inherited from the
 * enclosing {@link Theme}, and has its default only if no theme sets it.
 */
export interface ThemeOptions {
  /** A CSS font family list. @defaultValue `'system-ui, sans-serif'` */
  font?: string;
  /** The font size of plain text, from 1 to 1,000. @defaultValue 18 */
  size?: number;
  /** The color of text. @defaultValue `'#f2f4fa'` */
  text?: Color;
  /** The color of values, hints and placeholders. @defaultValue `'#a9b2c8'` */
  muted?: Color;
  /** The color of primary buttons, active switches and filled tracks. @defaultValue `'#f0b24a'` */
  accent?: Color;
  /** The color of text on the accent color. @defaultValue `'#221703'` */
  onAccent?: Color;
  /** The background color of panels and menus. @defaultValue `'#111521'` */
  panel?: Color;
  /** The color of other buttons, and of tracks. @defaultValue `'#333c57'` */
  control?: Color;
  /** The color of a panel's border. @defaultValue `'rgb(255 255 255 / 0.13)'` */
  border?: Color;
  /** The color of the focus ring. @defaultValue `'#ffffff'` */
  focus?: Color;
  /** The corner radius of controls. A panel's radius is 1.5 times as large. @defaultValue 10 */
  radius?: number;
  /** The space between widgets. @defaultValue 12 */
  gap?: number;
  /** The space inside a panel's edge. @defaultValue 20 */
  padding?: number;
  /** The space that is kept clear at the edges of the screen. @defaultValue 16 */
  margin?: number;
  /** The minimum height of a control. The default is large enough for a finger. @defaultValue 44 */
  row?: number;
  /**
   * The UI scale, in CSS pixels per interface unit, from 0.1 to 20. `'auto'` is 1 on a canvas of up to 1280×720, and
   * grows with a larger canvas.
   *
   * @defaultValue `'auto'`
   */
  scale?: number | 'auto';
}

/** The names of the options of a theme that are colors. */
export type ThemeColorName = 'text' | 'muted' | 'accent' | 'onAccent' | 'panel' | 'control' | 'border' | 'focus';
/** A theme with every value filled in, and linear colors. */
export type ResolvedTheme = Readonly<
  Omit<Required<ThemeOptions>, ThemeColorName> & Record<ThemeColorName, Readonly<Rgba>>
>;

function resolveTheme(options: ThemeOptions): ResolvedTheme {
  const scale: Rule<number | 'auto'> = [
    'auto',
    (what, value) => (value === 'auto' ? value : inRange(what, value, 0.1, 20)),
  ];
  const rules = {
    font: [SYSTEM_FONT, (_, font) => checkFont(font)] satisfies Rule<string>,
    size: numberRule(18, 1, 1000),
    text: colorRule('#f2f4fa'),
    muted: colorRule('#a9b2c8'),
    accent: colorRule('#f0b24a'),
    onAccent: colorRule('#221703'),
    panel: colorRule('#111521'),
    control: colorRule('#333c57'),
    border: colorRule('rgb(255 255 255 / 0.13)'),
    focus: colorRule('#ffffff'),
    radius: numberRule(10),
    gap: numberRule(12),
    padding: numberRule(20),
    margin: numberRule(16),
    row: numberRule(44),
    scale,
  };
  const unknownKey = Object.keys(options).find((name) => !Object.hasOwn(rules, name));
  if (unknownKey)
    throw new ProsceniumError(
      'unknown-name',
      `A theme has no option named ${formatValue(unknownKey)}. ${suggest(unknownKey, Object.keys(rules))}`,
    );
  return new ValidatedProperties('a theme', rules, options).values as unknown as ResolvedTheme;
}

/** @internal Throws if the theme options are invalid. */
export function checkTheme(options: ThemeOptions): void {
  resolveTheme(options);
}

/** @internal An engine's themes, oldest first. */
export class Themes {
  readonly all = new Map<Theme, ThemeOptions>();
  /** Incremented on every change. */
  version = 0;

  /** Merges a tick group's themes in rising priority: the engine's, the scene's, then each owning overlay's. */
  resolveFor(tickGroup: TickGroup): ResolvedTheme {
    const tickGroups = [tickGroup.runtime.root];
    for (let lifetime = tickGroup.host[LIFETIME]; ; lifetime = lifetime.parent) {
      tickGroups.splice(1, 0, lifetime.context);
      if (!lifetime.parent) break;
    }
    const themes = tickGroups.flatMap((each) => [...this.all].filter(([theme]) => theme[LIFETIME].context === each));
    return resolveTheme(Object.assign({}, ...themes.map(([, options]) => options)) as ThemeOptions);
  }
}

/**
 * Styles the widgets in its owner's scene or overlay, and in the overlays that they own. A theme that the engine owns
 * applies everywhere. Omitted values are inherited from the enclosing theme.
 *
 * @example
 * ```ts
 * new Theme(engine, { font: 'Georgia, serif', accent: '#7fd1b9', radius: 2 });
 * ```
 */
export class Theme extends Component {
  readonly #themes: Themes;

  /**
   * Creates a theme, which also applies to widgets that already exist.
   *
   * @param owner - The object that owns the theme. The theme is destroyed with its owner.
   * @param options - The values to override.
   * @throws {@link ProsceniumError} `unknown-name` if an option does not exist, or `bad-argument` if a value is
   *   invalid.
   */
  constructor(owner: Owner, options: ThemeOptions = {}) {
    checkOptionsObject('Theme', options);
    resolveTheme(options);
    super(owner);
    this.#themes = this[LIFETIME].context.runtime.root.use(Themes);
    this.set(options);
  }

  /**
   * Changes some values of the theme. If any is invalid, it throws and changes nothing.
   *
   * @param changes - The values to change. Other values stay as they are.
   * @returns This theme, for chaining.
   * @throws {@link ProsceniumError} `unknown-name` if an option does not exist, or `bad-argument` if a value is
   *   invalid.
   */
  set(changes: ThemeOptions): this {
    checkOptionsObject('Theme.set', changes);
    const { all } = this.#themes;
    resolveTheme(changes);
    if (this[LIFETIME].alive) all.set(this, { ...all.get(this), ...changes });
    this.#themes.version++;
    return this;
  }

  [END](): void {
    this.#themes.all.delete(this);
    this.#themes.version++;
  }
}
