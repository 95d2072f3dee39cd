import { Engine } from 'proscenium';
import { flow } from './flow';

const canvas = document.querySelector('canvas');
await new Engine({ canvas }).run(flow);
