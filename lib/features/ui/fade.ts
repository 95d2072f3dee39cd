import { inRange } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Transition } from '../../engine/flow/run-plan.js';
import { toLinear, toSrgb } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { disposeAll } from '../../render/gpu-cache.js';
import type { Disposers } from '../../render/gpu-cache.js';
import { BOX, QuadList } from './quad-list.js';

/** What `fade` takes. */
export interface FadeOptions {
  /** For each half, out and in, up to 60. Default 0.3. */
  duration?: number;
  /** Default black. */
  color?: Color;
}

/**
 * A transition through a colour. The old scene stands still while it fades out; the new one runs as it fades in.
 *
 * @example defineFlow({ start, scenes, routes, transition: fade({ duration: 0.5 }) })
 */
export function fade({ duration = 0.3, color = 'black' }: FadeOptions = {}): Transition {
  const [red, green, blue] = toSrgb(toLinear("A fade's color", color));
  return {
    duration: inRange("A fade's duration", duration, 0, 60),
    begin(engine) {
      const holdings: Disposers = [];
      const quads = new QuadList(engine[LIFETIME].context.runtime.gpu, holdings);
      return {
        draw(cover, surface) {
          const whole = [0, 0, surface.width, surface.height].map((length) => Math.ceil(length * surface.pixelRatio));
          quads.clear();
          quads.add(whole, whole, whole, [red, green, blue, cover], [0, 0, 0], BOX);
          quads.draw(surface);
        },
        end: () => disposeAll(holdings),
      };
    },
  };
}
