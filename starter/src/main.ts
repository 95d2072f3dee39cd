import { Engine } from 'proscenium';
import { flow } from './flow';

const canvas = document.querySelector('canvas');
// Many phones have a pixel ratio of 3. A ratio of 2 looks almost the same, and renders less than half as many pixels.
await new Engine({ canvas, maxPixelRatio: 2 }).run(flow);
