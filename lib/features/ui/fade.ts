import { inRange } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Transition } from '../../engine/flow/run-plan.js';
import { toLinear, toSrgb } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { checkOptions } from '../../core/options.js';
import { disposeAll } from '../../render/gpu-cache.js';
import type { Disposers } from '../../render/gpu-cache.js';
import { BOX, QuadList } from './quad-list.js';

/** Options of {@link fade}. */
export interface FadeOptions {
  /** The seconds that the fade out and the fade in each take, up to 60. Default 0.3. */
  duration?: number;
  /** Default black. */
  color?: Color;
}

const FADE_OPTIONS = ['duration', 'color'] as const;

/**
 * Returns a transition through a color. The old scene is paused as it fades out; the new scene runs as it fades in.
 *
 * @example defineFlow({ start, scenes, routes, transition: fade({ duration: 0.5 }) })
 */
export function fade(options: FadeOptions = {}): Transition {
  checkOptions('fade', options, FADE_OPTIONS);
  const { duration = 0.3, color = 'black' } = options;
  const [red, green, blue] = toSrgb(toLinear("A fade's color", color));
  return {
    duration: inRange("A fade's duration", duration, 0, 60),
    begin(engine) {
      const disposers: Disposers = [];
      const quads = new QuadList(engine[LIFETIME].context.runtime.gpu, disposers);
      return {
        draw(cover, surface) {
          const fullScreen = [0, 0, surface.width, surface.height].map((length) =>
            Math.ceil(length * surface.pixelRatio),
          );
          quads.clear();
          quads.add(fullScreen, fullScreen, fullScreen, [red, green, blue, cover], [0, 0, 0], BOX);
          quads.draw(surface);
        },
        end: () => disposeAll(disposers),
      };
    },
  };
}
