/** A file of lib/ imports as the text of a worker's script, with all that it imports joined in. */
declare module 'worker:*' {
  const source: string;
  export default source;
}
