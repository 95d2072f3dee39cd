import { exportScene } from 'proscenium';

/** For each demo with a flow, exits that lead round it: a code, and what to hand on. Any other is run again. */
export const TOURS = {
  lighthouse: [['play'], ['retry'], ['won', (scene) => scene.progress.tally], ['done']],
  crates: [['play'], ['restart'], ['won', (scene) => scene.score], ['quit']],
  quest: [['play'], ['won', exportScene], ['again']],
  menus: [['play'], ['quit']],
  prefab: [
    ['next', (scene) => scene.onward],
    ['next', (scene) => scene.onward],
  ],
  sound: [['turn'], ['turn']],
};

/** These hold however many pictures have been decoded ahead, so their heap is measured between scenes. */
export const STREAMING = ['cinema'];
