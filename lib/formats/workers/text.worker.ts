import { openEmbeddedGltf } from '../gltf/container.js';
import { parseObj } from '../obj/parse-obj.js';
import { parseSmd } from '../smd/parse-smd.js';
import { serveTasks } from './serve-tasks.js';

const TASKS = { openEmbeddedGltf, parseObj, parseSmd };
export type TextTasks = typeof TASKS;

serveTasks(() => TASKS);
