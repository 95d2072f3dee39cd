import { inRange } from '../../core/checks.js';
import { ProsceniumError, formatValue } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import { Component } from '../../engine/component.js';
import type { TickGroup } from '../../engine/tick-group.js';
import type { Owner } from '../../engine/owner.js';
import type { Color } from '../../core/math/color.js';
import { aColor, aNumber, ValidatedProperties } from '../../core/validated-properties.js';
import type { Rule } from '../../core/validated-properties.js';
import { checkFont, SYSTEM_FONT } from '../graphics/text/text-style.js';
import type { Rgba } from '../../core/math/color.js';

/** Lengths are in interface units. */
export interface ThemeOptions {
  font?: string;
  /** Of plain text. Default 18. */
  size?: number;
  text?: Color;
  /** For values, hints and placeholders. */
  muted?: Color;
  /** Of a primary button, and whatever is on or filled; and of the text on that. */
  accent?: Color;
  onAccent?: Color;
  panel?: Color;
  /** Of other buttons, and of tracks. */
  control?: Color;
  border?: Color;
  /** Of the ring around what has the focus. */
  focus?: Color;
  radius?: number;
  /** Between widgets, inside a panel, and from the screen's edge. */
  gap?: number;
  padding?: number;
  margin?: number;
  /** The least height of a control. Default 44, which a finger can hit. */
  row?: number;
  /** CSS pixels to a unit. `'auto'`, the default, is 1 up to 1280×720, and grows with the canvas beyond that. */
  scale?: number | 'auto';
}

type ColorName = 'text' | 'muted' | 'accent' | 'onAccent' | 'panel' | 'control' | 'border' | 'focus';
/** A whole theme, with linear colours. */
export type Look = Readonly<Omit<Required<ThemeOptions>, ColorName> & Record<ColorName, Readonly<Rgba>>>;

function toLook(options: ThemeOptions): Look {
  const scale: Rule<number | 'auto'> = [
    'auto',
    (what, value) => (value === 'auto' ? value : inRange(what, value, 0.1, 20)),
  ];
  const rules = {
    font: [SYSTEM_FONT, (_, font) => checkFont(font)] satisfies Rule<string>,
    size: aNumber(18, 1, 1000),
    text: aColor('#f2f4fa'),
    muted: aColor('#a9b2c8'),
    accent: aColor('#f0b24a'),
    onAccent: aColor('#221703'),
    panel: aColor('#111521'),
    control: aColor('#333c57'),
    border: aColor('rgb(255 255 255 / 0.13)'),
    focus: aColor('#ffffff'),
    radius: aNumber(10),
    gap: aNumber(12),
    padding: aNumber(20),
    margin: aNumber(16),
    row: aNumber(44),
    scale,
  };
  const stray = Object.keys(options).find((name) => !Object.hasOwn(rules, name));
  if (stray)
    throw new ProsceniumError(
      'unknown-name',
      `A theme has no ${formatValue(stray)}. ${suggest(stray, Object.keys(rules))}`,
    );
  return new ValidatedProperties('a theme', rules, options).values as unknown as Look;
}

/** @internal Throws for options that a theme would refuse. */
export function checkTheme(options: ThemeOptions): void {
  toLook(options);
}

/** @internal An engine's themes, oldest first. */
export class Themes {
  readonly all = new Map<Theme, ThemeOptions>();
  /** Rises at each change. */
  version = 0;

  /** The engine's themes, under its scene's, under those of each overlay that owns it. */
  lookOf(layer: TickGroup): Look {
    const layers = [layer.runtime.root];
    for (let link = layer.host[LIFETIME]; ; link = link.parent) {
      layers.splice(1, 0, link.context);
      if (!link.parent) break;
    }
    const themes = layers.flatMap((each) => [...this.all].filter(([theme]) => theme[LIFETIME].context === each));
    return toLook(Object.assign({}, ...themes.map(([, options]) => options)) as ThemeOptions);
  }
}

/**
 * How widgets look, in its owner's scene or overlay and in the overlays that those own; for the engine's, everywhere.
 * What it leaves out comes from the theme around it.
 *
 * @example new Theme(engine, { font: 'Georgia, serif', accent: '#7fd1b9', radius: 2 });
 */
export class Theme extends Component {
  readonly #themes: Themes;

  constructor(owner: Owner, options: ThemeOptions = {}) {
    toLook(options);
    super(owner);
    this.#themes = this[LIFETIME].context.runtime.root.use(Themes);
    this.set(options);
  }

  /** Changes what is given. If any of it is refused, nothing changes. */
  set(changes: ThemeOptions): this {
    const { all } = this.#themes;
    toLook(changes);
    if (this[LIFETIME].alive) all.set(this, { ...all.get(this), ...changes });
    this.#themes.version++;
    return this;
  }

  [END](): void {
    this.#themes.all.delete(this);
    this.#themes.version++;
  }
}
