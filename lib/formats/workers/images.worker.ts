import { packChannels, normalsFromHeights } from '../images/pixels.js';
import { decodeHdrLevels } from '../images/shared-exponent.js';
import { decodeTga } from '../images/tga.js';
import { serveTasks } from './serve-tasks.js';

const TASKS = { decodeHdrLevels, decodeTga, normalsFromHeights, packChannels };
export type ImageTasks = typeof TASKS;

serveTasks(() => TASKS);
