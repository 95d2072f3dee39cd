import * as P from 'proscenium';
import { bare, near } from '../../support/games.js';
import { ART } from '../../support/generated-files.js';

test("with root motion, the demos' character keeps a planted foot still on the ground", async () => {
  const { game, scene } = await bare({ root: ART });
  scene.ambient = 'white';
  await P.loadModel(P.assetsOf(scene), 'runner', 'runner.glb');
  const animator = new P.Animator(scene, new P.Mesh(scene, 'runner')).play('walk', { time: 0.1 });
  new P.RootMotion(animator);
  const planted = animator.bone('foot.L').getWorldPosition();
  await game.step(18);
  expect(animator.node.getPosition()[2]).toBeCloseTo(-0.33, 3);
  expect(animator.bone('foot.L').getWorldPosition()).toEqual(near(planted, 2));
});
