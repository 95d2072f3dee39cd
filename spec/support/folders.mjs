/** Where the specs' global setup puts what it builds. It is served at `SPEC_URL`. */
export const OUT = 'node_modules/.cache/spec';
