import { LIFETIME } from '../../core/lifetime.js';
import type { Random } from '../../core/random.js';
import { DebugConsole } from '../debug/debug-console.js';
import { Stepper } from '../debug/stepper.js';
import { isPadControl, MOUSE_BUTTONS } from '../../features/input/controls.js';
import type { MouseButton } from '../../features/input/controls.js';
import { deviceInputOf } from '../../features/input/device-input-system.js';
import type { Runtime } from '../../engine/runtime.js';
import { KEY_CODES } from '../../engine/input/key-codes.js';
import type { KeyCode } from '../../engine/input/key-codes.js';
import { nameOf, targetsOf } from '../../features/ui/widget-addresses.js';
import type { WidgetTarget } from '../../features/ui/widget-addresses.js';
import type { Game } from './game.js';
import { pressPointOf } from './screen.js';
import { findUiSystem } from '../../features/ui/find-ui-system.js';

interface Move {
  readonly name: string;
  readonly perform: () => Promise<unknown>;
}

/** Sample input for text fields. */
const TEXTS = ['Ada', ' ', '0', '-1.5', '<b>&"\'', '名前 🙂', 'x'.repeat(300)];

/** The set of keys pressed in one tick, which also records every key that the game queries. */
class KeyQueryTracker extends Set<string> {
  readonly codes = new Set<string>();

  override has(code: string): boolean {
    this.codes.add(code);
    return super.has(code);
  }
}

/** A random player for monkey testing. It favors the moves that it has tried least on the current screen. */
export class Monkey {
  readonly #game: Game;
  readonly #runtime: Runtime;
  readonly #random: Random;
  readonly #tries: Map<string, number>;
  readonly #queriedKeys = new KeyQueryTracker();

  /** `tries` counts the attempts at each move, and persists across runs. */
  constructor(game: Game, random: Random, tries: Map<string, number>) {
    this.#game = game;
    this.#random = random;
    this.#tries = tries;
    this.#runtime = game.engine[LIFETIME].context.runtime;
    Object.assign(this.#runtime.input, { pressed: this.#queriedKeys });
  }

  async move(): Promise<void> {
    const game = this.#game;
    const random = this.#random;
    this.#queriedKeys.codes.clear();
    await game.step();
    if (game.engine.state !== 'playing') return;
    const uiSystem = findUiSystem(this.#runtime);
    const targets = (uiSystem ? targetsOf(uiSystem) : []).filter(
      ({ uiRoot, layoutNode }) => layoutNode.isEnabled && uiSystem!.reachable.includes(uiRoot),
    );
    const moves = [
      ...targets.map((target) => this.#widgetMove(target)),
      ...this.#controlMoves(targets.length > 0),
      ...this.#otherMoves(),
    ];
    // Digits are ignored, so that a changing score in a label does not count as a new screen.
    const screen = [game.scene, ...game.overlays]
      .map(({ constructor }) => constructor.name)
      .concat(moves.map(({ name }) => name))
      .join()
      .replace(/\d+/g, '');
    const keyOf = ({ name }: Move): string => `${screen} ${name.replace(/\d+/g, '')}`;
    const weights = moves.map((move) => 1 / (1 + (this.#tries.get(keyOf(move)) ?? 0)) ** 3);
    let roll = random.next() * weights.reduce((sum, weight) => sum + weight);
    let move = moves[0];
    for (let i = 0; i < moves.length; i++) {
      roll -= weights[i];
      if (roll < 0) {
        move = moves[i];
        break;
      }
    }
    this.#tries.set(keyOf(move), (this.#tries.get(keyOf(move)) ?? 0) + 1);
    await move.perform();
    // Long runs find more, so a move that ended the run is penalized.
    if (!game.engine.scene) this.#tries.set(keyOf(move), 4 * this.#tries.get(keyOf(move))! + 4);
  }

  #widgetMove(target: WidgetTarget): Move {
    const game = this.#game;
    const random = this.#random;
    const { layoutNode, uiRoot } = target;
    const perform = async (): Promise<void> => {
      const { x, y } = pressPointOf(target);
      const pressX = x + random.range(-0.45, 0.45) * layoutNode.rect.width * uiRoot.scale;
      if (layoutNode.behavior.activate) await game.clickAt(pressX, y);
      else await this.#drag(pressX, y);
      if (layoutNode.behavior.edit && game.platform.accessibility.edit(() => random.pick(TEXTS)))
        await game.tap('Enter');
    };
    return { name: `work ${nameOf(layoutNode)}`, perform };
  }

  /** Returns a move for each key that the game has just queried, or that a running set of actions is bound to. */
  #controlMoves(hasWidgets: boolean): Move[] {
    const game = this.#game;
    const random = this.#random;
    const { root, engine } = this.#runtime;
    const bound = [...deviceInputOf(engine).consumers].flatMap((each) => (each.isRunning ? each.controls() : []));
    const tools: unknown[] = [root.find(DebugConsole)?.key, root.find(Stepper)?.pauseKey, root.find(Stepper)?.stepKey];
    const all = [...new Set([...this.#queriedKeys.codes, ...bound, ...(hasWidgets ? ['Escape'] : [])])];
    const controls = all.filter((each) => !tools.includes(each) && !isPadControl(each)).sort();
    const set = (control: string, isDown: boolean): void => {
      if (KEY_CODES.has(control)) game[isDown ? 'keyDown' : 'keyUp'](control as KeyCode);
      else if ((MOUSE_BUTTONS as readonly string[]).includes(control))
        game.mouse[isDown ? 'down' : 'up'](control as MouseButton);
      else if (isDown) game.mouse.wheel(control === 'WheelUp' ? -100 : 100);
    };
    return controls.map((control) => ({
      name: `press ${control}`,
      async perform() {
        const held = [control, ...(random.next() < 0.3 ? [random.pick(controls)] : [])];
        for (const each of held) set(each, true);
        await game.step(random.pick([1, 1, 10, 40]));
        for (const each of held) set(each, false);
      },
    }));
  }

  #otherMoves(): Move[] {
    const game = this.#game;
    const random = this.#random;
    const { width, height } = game.platform.surface;
    const somewhere = (): [number, number] => [random.range(0, width), random.range(0, height)];
    return [
      { name: 'wait', perform: () => game.step(random.pick([5, 30, 120])) },
      {
        name: 'point',
        perform: () => (random.next() < 0.5 ? game.clickAt(...somewhere()) : this.#drag(...somewhere())),
      },
    ];
  }

  async #drag(x: number, y: number): Promise<void> {
    const game = this.#game;
    const random = this.#random;
    const dx = random.range(-150, 150);
    const dy = random.range(-150, 150);
    if (this.#runtime.input.pointer.locked) return game.look(dx, dy);
    game.mouse.move(x, y).down();
    await game.step();
    game.mouse.move(x + dx, y + dy);
    await game.step(random.pick([1, 20]));
    game.mouse.up();
  }
}
