import type { Entries, StoragePort } from './storage-port.js';

const DATABASE = 'proscenium';
const STORE = 'entries';

/**
 * Runs one transaction, and resolves with what `use` passed to `give` once that has been committed. The database is open
 * only meanwhile, so nothing is left to close, and no other tab is ever blocked.
 */
function transact<T>(
  mode: IDBTransactionMode,
  use: (store: IDBObjectStore) => [last: IDBRequest | undefined, then: () => T],
): Promise<T> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onerror = () => reject(opening.error ?? new Error('it did not open'));
    opening.onsuccess = () => {
      let result: T;
      let transaction: IDBTransaction | undefined;
      const orAbort = (task: () => void): void => {
        try {
          task();
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
          try {
            transaction?.abort();
          } catch {
            // The browser has called it off already.
          }
        }
      };
      orAbort(() => {
        // Strict, so that success means that it is on the disk.
        transaction = opening.result.transaction(STORE, mode, { durability: 'strict' });
        transaction.oncomplete = () => resolve(result);
        transaction.onabort = () => reject(transaction!.error ?? new Error('the browser called it off'));
        const [last, then] = use(transaction.objectStore(STORE));
        if (last) last.onsuccess = () => orAbort(() => (result = then()));
        else result = then();
      });
      opening.result.close(); // which waits for the transaction
    };
  });
}

/** Anything but bytes was not put there by the engine, and reads as an empty file. */
const toEntry = ({ result }: IDBRequest<unknown>): Uint8Array | undefined =>
  result === undefined || result instanceof Uint8Array ? result : new Uint8Array(0);

function withEntries<T>(
  mode: IDBTransactionMode,
  keys: readonly string[],
  use: (old: Entries, store: IDBObjectStore) => T,
): Promise<T> {
  return transact(mode, (store) => {
    const requests = keys.map((key) => store.get(key));
    return [requests.at(-1), () => use(requests.map(toEntry), store)];
  });
}

/** The origin's IndexedDB. */
export const browserStorage: StoragePort = {
  keys: () =>
    transact('readonly', (store) => {
      const request = store.getAllKeys();
      return [request, () => request.result.filter((key) => typeof key === 'string')];
    }),
  read: (keys) => withEntries('readonly', keys, (old) => old),
  update: (keys, change) =>
    withEntries('readwrite', keys, (old, store) => {
      change([...old]).forEach(
        (bytes, i) => bytes !== old[i] && (bytes ? store.put(bytes, keys[i]) : store.delete(keys[i])),
      );
    }),
};
