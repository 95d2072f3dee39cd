/** Imports a file of lib/ as the source text of a worker script, bundled with everything that it imports. */
declare module 'worker:*' {
  const source: string;
  export default source;
}
