/** Runs `read` once for each key, so that what was shared going in is shared coming out. */
export function once<Key, Value>(read: (key: Key) => Value): (key: Key) => Value {
  const results = new Map<Key, Value>();
  return (key) => {
    if (!results.has(key)) results.set(key, read(key));
    return results.get(key) as Value;
  };
}
