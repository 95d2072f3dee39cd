declare module 'color-name' {
  const names: Record<string, readonly number[]>;
  export default names;
}
