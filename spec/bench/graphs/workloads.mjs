/** Nodes in a cube, each with six links to others that are fairly near, seen by a camera that circles them. */
function create(times) {
  let seed = 1;
  const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const side = Math.ceil(Math.cbrt(10_000 * times));
  const things = Array.from({ length: 10_000 * times }, (_, i) =>
    [i % side, Math.floor(i / side) % side, Math.floor(i / side ** 2)].map((cell) => 30 * (cell + random() - side / 2)),
  );
  const step = () => Math.floor(5 * random()) - 2;
  const links = Array.from({ length: 6 * things.length }, (_, i) => {
    const source = i % things.length;
    const target = source + (step() + side * step() + side ** 2 * step() || 1);
    return [source, target >= 0 && target < things.length ? target : (source + 1) % things.length];
  });
  const eyeAt = (time) => [60 * side * Math.sin(0.2 * time), 0, 60 * side * Math.cos(0.2 * time)];
  return { things, links, eyeAt, radius: 4, fov: 50, far: 200 * side };
}

export const GRAPHS = { graph: { create } };
