declare module 'source:*' {
  const files: Record<string, string>;
  export default files;
}

declare module '*.jpg' {
  const url: string;
  export default url;
}
