import { ProsceniumError } from '../../core/errors.js';
import { transferListOf } from './protocol.js';
import type { TaskReply, TaskRequest } from './protocol.js';
import type { Tasks } from './task-runner.js';

declare const self: {
  onmessage: (event: MessageEvent<TaskRequest>) => unknown;
  postMessage(reply: TaskReply, transfer?: ArrayBuffer[]): void;
};

/**
 * Only an error that a code and a message describe in full is sent. Any other may quote minified names, or be due to
 * the worker itself, so the main thread repeats the task and gets its own result or error.
 */
function replyTo(error: unknown): TaskReply {
  const isPortable = error instanceof ProsceniumError && error.cause === undefined;
  return isPortable ? { type: 'error', code: error.code, message: error.message } : { type: 'failure' };
}

/** Answers the main thread's requests, in a worker. `open` is called once, before the first task. */
export function serveTasks(open: (wasm: string) => Tasks | Promise<Tasks>): void {
  let tasks: Tasks | undefined;
  self.onmessage = async ({ data: { name, args, wasm = '' } }) => {
    try {
      tasks ??= await open(wasm);
      const reply = { type: 'result', result: tasks[name](...(args as never[])) } as const;
      self.postMessage(reply, transferListOf(reply));
    } catch (error) {
      self.postMessage(replyTo(error));
    }
  };
  self.postMessage({ type: 'ready' });
}
