import { inRange } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Transition } from '../../engine/flow/run-plan.js';
import { toLinear, toSrgb } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { checkOptions } from '../../core/options.js';
import { disposeAll } from '../../render/gpu-cache.js';
import type { Disposers } from '../../render/gpu-cache.js';
import { BOX, QuadList, QuadRange } from './quad-list.js';

/** The duration and the color of a {@link fade} transition. */
export interface FadeOptions {
  /** The duration of the fade out, and also of the fade in, in seconds, from 0 to 60. @defaultValue 0.3 */
  duration?: number;
  /** The color that covers the screen between the two scenes. @defaultValue `'black'` */
  color?: Color;
}

const FADE_OPTIONS = ['duration', 'color'] as const;

/**
 * Creates a scene transition that fades through a color. The old scene is paused while it fades out, and the new scene
 * runs while it fades in.
 *
 * @param options - The duration and the color.
 * @returns A transition, for the `transition` option of a flow.
 * @throws {@link ProsceniumError} `bad-argument` if an option is invalid.
 * @example
 * ```ts
 * const transition = fade({ duration: 0.5, color: 'white' });
 * ```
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
      const range = new QuadRange();
      return {
        draw(cover, surface) {
          const fullScreen = [0, 0, surface.width, surface.height].map((length) =>
            Math.ceil(length * surface.pixelRatio),
          );
          quads.add(fullScreen, fullScreen, fullScreen, [red, green, blue, cover], [0, 0, 0], BOX);
          if (quads.commit(range)) quads.setOrder([range]);
          quads.draw(surface);
        },
        end: () => disposeAll(disposers),
      };
    },
  };
}
