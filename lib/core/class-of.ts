/** A class whose instances have the type `T`. It may be abstract, and its constructor may take any parameters. */
export type ClassOf<T> = abstract new (...parameters: never) => T;
