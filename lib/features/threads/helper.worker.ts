// The script of each worker.
import { messageOf } from '../../core/errors.js';
import { CHUNKS_LEFT_MASK, WORKER_CHUNKS, MESSAGE_COUNTS, runNextChunk, TICKET } from './protocol.js';
import type { Message, Reply, JobPoses } from './protocol.js';

type JobFunction = (snapshot: JobPoses, input: unknown) => unknown;

declare const self: {
  onmessage: (event: MessageEvent<Message>) => void;
  postMessage(reply: Reply): void;
  importScripts(url: string): void;
  loaded: JobFunction;
};

const sharedStores = new Map<number, object>();
const jobs = new Map<string, JobFunction>();
let connection: { control: Int32Array; workerIndex: number } | undefined;
let received = 0;

/**
 * Evaluates an expression by loading it as a script, which a content security policy without `eval` can still allow.
 */
function load(expression: string): JobFunction {
  const url = URL.createObjectURL(new Blob([`self.loaded = ${expression}`], { type: 'text/javascript' }));
  try {
    self.importScripts(url);
    return self.loaded;
  } finally {
    URL.revokeObjectURL(url);
  }
}

function runJob({ id, source, snapshot, input }: Message & { type: 'job' }): void {
  try {
    // The source text of a method is not an expression.
    const isMethod = /^(?!function\b)[\w$]+\s*\(/.test(source);
    const job = jobs.get(source) ?? load(isMethod ? `Object.values({${source}})[0]` : source);
    jobs.set(source, job);
    self.postMessage({ id, result: job(snapshot, input) });
  } catch (error) {
    const advice = error instanceof ReferenceError ? '. A job runs in a worker, so it can use only its arguments.' : '';
    self.postMessage({ id, error: messageOf(error) + advice });
  }
}

/** Runs chunks, and sleeps between loops, until a message is pending. The worker's arrays may then be out of date. */
function serve(control: Int32Array, workerIndex: number): void {
  for (;;) {
    const ticket = Atomics.load(control, TICKET);
    if (Atomics.load(control, MESSAGE_COUNTS + workerIndex) !== received) return;
    if ((ticket & CHUNKS_LEFT_MASK) === 0) Atomics.wait(control, TICKET, ticket);
    else if (runNextChunk(control, ticket, (id) => sharedStores.get(id))) Atomics.add(control, WORKER_CHUNKS, 1);
  }
}

self.onmessage = ({ data: message }) => {
  received++;
  if (message.type === 'board') connection = message;
  else if (message.type === 'stores') sharedStores.set(message.id, message.stores);
  else if (message.type === 'forget') sharedStores.clear();
  else runJob(message);
  if (connection) serve(connection.control, connection.workerIndex);
};
