import { messageOf, ProsceniumError } from '../../core/errors.js';

/** Starts a decoder, which is in a module of its own so that only a game that meets such a file fetches it. */
export async function onNeed<T>(name: string, open: () => Promise<T>): Promise<T> {
  try {
    return await open();
  } catch (cause) {
    const advice =
      "Serve every file that the bundler wrote, and allow 'wasm-unsafe-eval' in any content security policy.";
    const problem = `The ${name} decoder could not be started (${messageOf(cause)}).`;
    throw new ProsceniumError('unsupported', `${problem} ${advice}`, { cause });
  }
}
