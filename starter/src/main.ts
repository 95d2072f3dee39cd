import { Engine } from 'proscenium';
import { flow } from './flow';

const canvas = document.querySelector('canvas');
// Many phones have three device pixels to each CSS pixel. Two look much the same, for less than half the work.
await new Engine({ canvas, maxPixelRatio: 2 }).run(flow);
