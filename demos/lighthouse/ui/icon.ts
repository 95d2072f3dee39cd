import { Picture } from 'proscenium';
import type { Owner, WidgetOptions } from 'proscenium';
import { textureOf } from '../world/assets.js';

/** As they lie in icons.png. */
const ICONS = ['ember', 'tea', 'flint', 'heart', 'goal'] as const;
const SIDE = 64;

export class Icon extends Picture {
  constructor(owner: Owner, name: (typeof ICONS)[number], size: number, options: WidgetOptions = {}) {
    const region = [SIDE * ICONS.indexOf(name), 0, SIDE, SIDE] as const;
    super(owner, { texture: textureOf(owner, 'icons'), region, width: size, height: size, ...options });
  }
}
