import * as P from 'proscenium';

/**
 * Runs four seconds of every shape, joint and query, with a character and a camera, and returns all the numbers that
 * they end with. It uses no `Math` but what the package makes portable.
 */
export function commotion(scene, step) {
  const random = new P.Random(7);
  const spread = (reach) => [0, 1, 2].map(() => (2 * random.next() - 1) * reach);
  const heights = Array.from({ length: 17 * 17 }, (_, i) => 0.3 * P.sin(i % 17) * P.cos(i / 20));
  new P.Body(scene, { type: 'static', shape: { type: 'heightfield', heights, width: 40, depth: 40 } });
  new P.Body(scene, { type: 'static', shape: { type: 'mesh', geometry: P.box({ size: [9, 30, 9] }) } });
  const shapes = [
    ...['box', 'sphere', 'capsule', 'cylinder'].map((type) => ({ type })),
    { type: 'hull', geometry: P.sphere({ segments: 6 }) },
    { type: 'hull', points: Array.from({ length: 12 }, () => spread(0.6)) },
    { type: 'compound', children: [{ type: 'box' }, { type: 'sphere', offset: [0.5, 0.5, 0] }] },
  ];
  const numbers = [];
  const onCollisionEnter = (_, { impulse }) => numbers.push(impulse);
  const bodies = Array.from({ length: 35 }, (_, i) => {
    const position = spread(3).map((value, axis) => (axis === 1 ? 2 + i / 3 : value));
    const motion = { velocity: spread(i === 0 ? 200 : 3), angularVelocity: spread(4), ccd: i === 0 };
    return new P.Body(scene, {
      shape: shapes[i % 7],
      position,
      ...motion,
      restitution: 0.3,
      mass: 1 + i,
      onCollisionEnter,
    });
  });
  [P.BallJoint, P.DistanceJoint, P.FixedJoint, P.HingeJoint, P.SliderJoint].forEach(
    (Kind, i) =>
      new Kind(
        scene,
        bodies[2 * i + 1],
        bodies[2 * i + 2],
        i > 2 ? { limits: [-1, 1], motor: { speed: 1, maxForce: 9 } } : {},
      ),
  );
  const hero = new P.CharacterController(scene, { position: [3, 1, 3] });
  const camera = new P.ThirdPersonCamera(scene, { focus: hero, yaw: 1 });
  for (let tick = 0; tick < 240; tick++) {
    hero.walk(3 * P.cos(tick / 20), 3 * P.sin(tick / 20));
    step();
    numbers.push(P.raycast(scene, { origin: [0, 9, 0], direction: [0.1, -1, 0.2] }).distance);
  }
  const states = [...bodies, hero].flatMap((each) => [
    ...each.getPosition(),
    ...each.getRotation(),
    ...each.getVelocity(),
  ]);
  return [...numbers, ...states, ...camera.getPosition()];
}
