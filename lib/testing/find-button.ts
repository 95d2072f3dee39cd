import { ProsceniumError, show } from '../base/errors.js';
import { LIFETIME } from '../base/lifetime.js';
import { suggest } from '../base/suggest.js';
import type { Engine } from '../engine/engine.js';
import { Board } from '../ui/board.js';
import { Button } from '../ui/button.js';
import { contains } from '../ui/layout.js';

/** Every visible button, front first. */
function buttonsOf(engine: Engine) {
  const placed = engine[LIFETIME].context.runtime.layers.flatMap((layer) =>
    (layer.find(Board)?.arrange() ?? []).flatMap(([widget, rect]) =>
      widget instanceof Button ? [{ label: widget.label, rect, stopped: layer.stopped }] : [],
    ),
  );
  return placed.reverse();
}

/** The point that a player would click to press the button with this label. Throws if they could not. */
export function findButton(engine: Engine, label: string): { x: number; y: number } {
  // Opens any overlay that the test itself has just made.
  if (engine[LIFETIME].context.runtime.arrivals.length > 0) engine.step(0);
  const all = buttonsOf(engine);
  const live = all.filter((button) => !button.stopped);
  const refuse = (problem: string): never => {
    const choices = suggest(
      label,
      live.map((button) => button.label),
    );
    throw new ProsceniumError('unknown-name', `Cannot click ${show(label)}: ${problem}. ${choices}`);
  };
  const target = live.find((button) => button.label === label);
  if (!target) {
    const exists = all.some((button) => button.label === label);
    return refuse(exists ? 'it is under a modal overlay' : 'no visible button has that label');
  }
  const { x, y, width, height } = target.rect;
  const point = { x: x + width / 2, y: y + height / 2 };
  const front = live.find((button) => contains(button.rect, point));
  return front === target ? point : refuse(`the button ${show(front?.label)} is in front of it`);
}
