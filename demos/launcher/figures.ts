import { BrowserPlatform } from 'proscenium';
import type { Engine } from 'proscenium';
import { element } from '../element.js';

/** The browser's platform, with a stopwatch around each frame. */
export class TimedPlatform extends BrowserPlatform {
  frames = 0;
  milliseconds = 0;

  override startClock(frame: (now: number) => void): () => void {
    return super.startClock((now) => {
      const start = performance.now();
      frame(now);
      this.milliseconds += performance.now() - start;
      this.frames++;
    });
  }
}

/** Keeps a list up to date with the frame figures, twice a second, until `signal` aborts. */
export function showFigures(
  list: HTMLElement,
  engine: Engine,
  platform: TimedPlatform,
  scale: () => number,
  signal: AbortSignal,
): void {
  let since = performance.now();
  const refresh = (): void => {
    const { frames, milliseconds } = platform;
    const { drawCalls, triangles, entities } = engine.stats;
    const figures = {
      'Frames per second': frames > 0 ? ((1000 * frames) / (performance.now() - since)).toFixed(0) : '–',
      'Main thread': frames > 0 ? `${(milliseconds / frames).toFixed(1)} ms` : '–',
      Resolution: `${Math.round(100 * scale())}%`,
      'Draw calls': drawCalls.toLocaleString('en'),
      Triangles: triangles.toLocaleString('en'),
      Entities: entities.toLocaleString('en'),
    };
    list.replaceChildren(
      ...Object.entries(figures).flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, value)]),
    );
    // A frame slower than this refresh is counted in the next one.
    if (frames > 0) {
      since = performance.now();
      platform.frames = 0;
      platform.milliseconds = 0;
    }
  };
  refresh();
  const timer = setInterval(refresh, 500);
  signal.addEventListener('abort', () => clearInterval(timer));
}
