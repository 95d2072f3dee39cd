// A seeded interface that changes at random. It takes the package as an argument, so that it can run in a page too.

const WORDS = ['a', '7', '12', 'Go', 'sword', 'lantern', 'of the', 'north wind', 'extraordinarily'];
const ANCHORS = ['top-left', 'top', 'right', 'center', 'bottom-left', 'bottom'];
const KEYS = ['ArrowDown', 'ArrowDown', 'ArrowUp', 'ArrowLeft', 'ArrowRight', 'PageDown', 'PageUp', 'Tab', 'Enter'];

/** Fills a scene with widgets. Each call of `change` then alters one, and each call of `input` acts as a player. */
export function randomUi(P, X, scene, seed) {
  const random = new P.Random(seed);
  const below = (count) => Math.floor(random.next() * count);
  const chance = (probability) => random.next() < probability;
  const maybe = (probability, make) => (chance(probability) ? make() : undefined);
  const words = () => Array.from({ length: below(chance(0.2) ? 12 : 4) }, () => random.pick(WORDS)).join(' ');
  const offset = () => [below(61) - 30, below(chance(0.2) ? 600 : 41) - 20];
  const width = () => random.pick([60, 150, 330, '40%', undefined]);
  const height = () => random.pick([20, 90, 260, '50%', undefined]);
  const textures = [0, 1, 2, 3, 4, 5].map(
    (i) => new P.Texture({ width: 8 + i, height: 8, pixels: new Uint8Array(32 * (8 + i)).fill(100 + 30 * i) }),
  );
  const theme = new P.Theme(scene, {});
  const widgets = [];
  const containers = [];
  const log = [];

  class Gauge extends P.Widget {
    level = 1;

    constructor(owner, options) {
      super(owner, options);
      X.setBehavior(this, {
        measure: () => ({ width: 20 * this.level, height: 10 + 5 * this.level }),
        paint: (painter, rect) => {
          for (let i = 0; i < this.level; i++) painter.box({ ...rect, x: rect.x + 20 * i, width: 9 }, [1, 0, 0, 1]);
        },
        paintOver: (painter, rect) => painter.box(rect, [0, this.focused ? 1 : 0, 1, 1], { border: 1 }),
        describe: () => ({ role: 'button', name: `Level ${this.level}` }),
        activate: () => this.setLevel(1 + (this.level % 5)),
      });
    }

    setLevel(level) {
      this.level = level;
      X.invalidate(this, 'size');
    }
  }

  const placement = () => ({
    anchor: maybe(0.06, () => random.pick(ANCHORS)),
    offset: maybe(0.05, offset),
    width: maybe(0.15, width),
    height: maybe(0.1, height),
    grow: maybe(0.1, () => 1),
    animate: chance(0.05),
    autofocus: chance(0.01),
  });
  const report = (label) => (value) => log.push([label, value]);
  const leaves = [
    (owner, options) => new P.Label(owner, { ...options, text: words(), background: maybe(0.3, () => '#345') }),
    (owner, options) => new P.Label(owner, { ...options, text: words() }),
    (owner, options, label) => new P.Button(owner, { ...options, label, onClick: report(label) }),
    (owner, options, label) => new P.Button(owner, { ...options, label, text: words(), onClick: report(label) }),
    (owner, options, label) => new P.Toggle(owner, { ...options, label, onChange: report(label) }),
    (owner, options, label) => new P.Slider(owner, { ...options, label, onChange: report(label) }),
    (owner, options, label) => new P.Choice(owner, { ...options, label, options: WORDS, onChange: report(label) }),
    (owner, options, label) => new P.TextField(owner, { ...options, label, value: words() }),
    (owner, options) => new P.ProgressBar(owner, { ...options, value: random.next() }),
    (owner, options) => new P.Picture(owner, { ...options, texture: random.pick(textures) }),
    (owner, options) => new Gauge(owner, options),
  ];
  const point = () => [random.range(-9, 9), random.range(-6, 6), 0];
  const branches = [
    (owner, options) => new P.Row(owner, options),
    (owner, options) => new P.Row(owner, { ...options, justify: 'between' }),
    (owner, options) => new P.Column(owner, options),
    (owner, options) => new P.Grid(owner, { ...options, ...random.pick([{ columns: 3 }, { cellWidth: 90 }]) }),
    (owner, options) => new P.Panel(owner, options),
    (owner, options) => new P.ScrollList(owner, { ...options, height: 140, followEnd: chance(0.3) }),
    (owner, { align }) => new P.Pin(owner, { align, target: point(), keepOnScreen: chance(0.5) }),
  ];

  function add(owner, depth) {
    if (depth === 0 || chance(0.6)) {
      widgets.push(random.pick(leaves)(owner, placement(), `${words()} ${widgets.length}`));
      return;
    }
    const align = random.pick(['start', 'center', 'end', 'stretch', 'stretch', 'stretch']);
    fill(random.pick(branches)(owner, { ...placement(), align }), 1 + below(5), depth - 1);
  }

  function fill(container, count, depth) {
    widgets.push(container);
    containers.push(container);
    for (let i = 0; i < count; i++) add(container, depth);
  }

  const list = new P.ScrollList(scene, { anchor: 'left', width: maybe(0.5, () => 400), height: 420 });
  fill(list, 10 + below(30), 2);
  fill(new P.Panel(scene, { anchor: 'right', width: maybe(0.5, () => 300) }), below(8), 2);
  for (let i = 0; i < 3; i++) add(scene, 2);
  const immediate = new P.ImmediateUi(scene);
  let immediateY = 10;
  scene.onForward = () => {
    immediate.text(`At ${immediateY}`, { x: 500, y: 4 });
    if (immediate.button('Now', { x: 500, y: immediateY })) log.push(['Now']);
  };

  const alive = (all) => all.filter((widget) => P.isAlive(widget));
  function changeValue(widget) {
    if (widget instanceof P.Label || widget instanceof P.Button) widget.text = words();
    else if (widget instanceof P.ProgressBar || widget instanceof P.Slider) widget.value = random.next();
    else if (widget instanceof P.Toggle) widget.value = !widget.value;
    else if (widget instanceof P.Choice || widget instanceof P.TextField) widget.value = random.pick(WORDS);
    else if (widget instanceof P.Picture) widget.set({ texture: random.pick(textures) });
    else if (widget instanceof P.ScrollList) widget.scroll = random.next() * widget.maxScroll;
    else if (widget instanceof P.Pin) widget.target = maybe(0.9, point);
    else if (widget instanceof Gauge) widget.setLevel(1 + below(9));
  }
  let dialog;
  function toggleDialog() {
    if (dialog) {
      dialog.destroy();
      dialog = undefined;
    } else if (chance(0.3)) {
      dialog = Object.assign(new P.Overlay(scene), { modal: chance(0.5) });
      fill(new P.Menu(dialog, { title: 'Dialog' }), 3, 1);
    }
  }
  const changes = [
    toggleDialog,
    ...Array(10).fill(changeValue),
    () => changeValue(list),
    () => changeValue(random.pick(alive(containers))),
    (widget) => (widget.visible = widget === list || !widget.visible),
    (widget) => (widget.disabled = widget !== list && !widget.disabled),
    (widget) => (widget.opacity = random.pick([0.5, 1])),
    (widget) => widget.place({ offset: maybe(0.7, offset) }),
    (widget) => widget.place(random.pick([{ width: width() }, { height: height() }, { grow: below(3) }])),
    (widget) => widget.place({ anchor: maybe(0.3, () => random.pick(ANCHORS)) }),
    (widget) => widget.focus(),
    (widget) => widget !== list && widget.destroy(),
    () => add(random.pick(alive(containers)), 1),
    () => (immediateY = below(400)),
    () => chance(0.2) && theme.set({ size: 14 + below(8), gap: below(14) }),
  ];

  let finger;
  const inputs = [
    (game) => game.mouse.move(below(900), below(600)),
    (game) => game.mouse.move(20 + below(300), 150 + below(300)).wheel(below(500) - 200),
    (game) => (chance(0.5) ? game.mouse.down() : game.mouse.up()),
    ...Array(3).fill((game) => {
      const key = random.pick(KEYS);
      game.keyDown(key);
      game.keyUp(key);
    }),
    (game) => {
      if (!finger) finger = game.touch(20 + below(300), 150 + below(300));
      else if (chance(0.6)) finger.move(20 + below(300), 150 + below(300));
      else finger = void finger.lift();
    },
    (game) =>
      chance(0.15) &&
      game.resize(
        ...random.pick([
          [900, 600],
          [390, 700],
          [1700, 1000],
          [900, 600, 2],
        ]),
      ),
  ];

  return {
    widgets,
    log,
    theme,
    change: () => random.pick(changes)(random.pick(alive(widgets))),
    input: (game) => random.pick(inputs)(game),
  };
}
