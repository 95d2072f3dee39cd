import { messageOf, ProsceniumError } from '../../core/errors.js';

/** Loads a decoder. Each is a separate module, so that only a game that loads such a file fetches it. */
export async function loadDecoder<T>(name: string, open: () => Promise<T>): Promise<T> {
  try {
    return await open();
  } catch (cause) {
    const advice =
      "Serve every file that the bundler wrote, and allow 'wasm-unsafe-eval' in any content security policy.";
    const problem = `The ${name} decoder could not be started (${messageOf(cause)}).`;
    throw new ProsceniumError('unsupported', `${problem} ${advice}`, { cause });
  }
}
