// The script of each worker.
import { messageOf } from '../../core/errors.js';
import { HELPED, MAIL, takeShare, TICKET } from './protocol.js';
import type { Message, Reply, JobPoses } from './protocol.js';

type JobFunction = (snapshot: JobPoses, input: unknown) => unknown;

declare const self: {
  onmessage: (event: MessageEvent<Message>) => void;
  postMessage(reply: Reply): void;
  importScripts(url: string): void;
  loaded: JobFunction;
};

const mirrors = new Map<number, object>();
const jobs = new Map<string, JobFunction>();
let post: { board: Int32Array; seat: number } | undefined;
let received = 0;

/** As a script of its own, which a policy that forbids `eval` can still allow. */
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
    // A method's text is not an expression.
    const isMethod = /^(?!function\b)[\w$]+\s*\(/.test(source);
    const job = jobs.get(source) ?? load(isMethod ? `Object.values({${source}})[0]` : source);
    jobs.set(source, job);
    self.postMessage({ id, result: job(snapshot, input) });
  } catch (error) {
    const advice =
      error instanceof ReferenceError ? '. A job runs in a worker, and sees nothing but its arguments.' : '';
    self.postMessage({ id, error: messageOf(error) + advice });
  }
}

/** Takes shares, and sleeps between loops, until there is mail. With unread mail its arrays may be out of date. */
function serve(board: Int32Array, seat: number): void {
  for (;;) {
    const ticket = Atomics.load(board, TICKET);
    if (Atomics.load(board, MAIL + seat) !== received) return;
    if ((ticket & 255) === 0) Atomics.wait(board, TICKET, ticket);
    else if (takeShare(board, ticket, (id) => mirrors.get(id))) Atomics.add(board, HELPED, 1);
  }
}

self.onmessage = ({ data: message }) => {
  received++;
  if (message.type === 'board') post = message;
  else if (message.type === 'stores') mirrors.set(message.id, message.stores);
  else if (message.type === 'forget') mirrors.clear();
  else runJob(message);
  if (post) serve(post.board, post.seat);
};
