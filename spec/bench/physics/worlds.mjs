// The worlds that each physics engine is given. A body is `{ size }` for a box or `{ radius }` for a sphere.

function seeded(state) {
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** A floor at y = 0 and four walls. */
function pit(width) {
  const reach = width / 2 + 0.5;
  const walls = [-reach, reach].flatMap((side) => [
    { size: [1, 40, width + 2], position: [side, 20, 0] },
    { size: [width + 2, 40, 1], position: [0, 20, side] },
  ]);
  return [{ size: [width + 2, 1, width + 2], position: [0, -0.5, 0] }, ...walls].map((body) => ({
    ...body,
    fixed: true,
  }));
}

/** Ten layers of a hundred, each body turned and off its place, so that they tumble into a heap. None may sleep. */
function pile(shape, spacing) {
  const random = seeded(1);
  const place = (i) => (i - 4.5) * spacing + (random() - 0.5) * 0.1;
  const bodies = Array.from({ length: 1000 }, (_, i) => {
    const turn = Array.from({ length: 4 }, () => random() - 0.5);
    const position = [place(i % 10), 1 + spacing * Math.floor(i / 100), place(Math.floor(i / 10) % 10)];
    return { ...shape, position, rotation: turn.map((value) => value / Math.hypot(...turn)) };
  });
  return [...pit(10 * spacing), ...bodies];
}

/** A field of boxes that fall asleep, and beside it balls that roll and bounce off each other for ever. */
function field() {
  const random = seeded(2);
  const boxes = Array.from({ length: 5000 }, (_, i) => ({
    size: [1, 1, 1],
    position: [2 * (i % 100) - 99, 0.5, 2 * Math.floor(i / 100) + 30],
    sleeps: true,
  }));
  const balls = Array.from({ length: 50 }, (_, i) => ({
    radius: 0.5,
    position: [2 * (i % 10) - 9, 0.5, 2 * Math.floor(i / 10) - 4],
    velocity: [8 * random() - 4, 0, 8 * random() - 4],
  }));
  return [{ size: [220, 1, 110], position: [0, -0.5, 80], fixed: true }, ...pit(40), ...boxes, ...balls];
}

/** `stock` and `rapier` are the least that their time may be, divided by ours. */
export const WORLDS = {
  boxes: {
    title: '1,000 boxes piled',
    bodies: () => pile({ size: [1, 1, 1] }, 1.85),
    settle: 180,
    stock: 5,
    rapier: 0.5,
  },
  spheres: {
    title: '1,000 spheres piled',
    bodies: () => pile({ radius: 0.5 }, 1.25),
    settle: 180,
    stock: 4,
    rapier: 0.5,
  },
  idle: { title: '5,000 idle, 50 moving', bodies: field, settle: 150, rapier: 1 },
};

export const FRICTION = 0.5;
