import type { StorageEntries, StoragePort } from '../storage-port.js';

const DATABASE = 'proscenium';
const STORE = 'entries';

/**
 * Runs one transaction. `use` returns its last request and a function that computes the result, which is resolved after
 * the commit. The database is open only meanwhile, so nothing is left to close and no other tab is ever blocked.
 */
function transact<T>(
  mode: IDBTransactionMode,
  use: (store: IDBObjectStore) => [last: IDBRequest | undefined, then: () => T],
): Promise<T> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onerror = () => reject(opening.error ?? new Error('the database did not open'));
    opening.onsuccess = () => {
      let result: T;
      let transaction: IDBTransaction | undefined;
      const abortOnThrow = (task: () => void): void => {
        try {
          task();
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
          try {
            transaction?.abort();
          } catch {
            // The browser has already aborted it.
          }
        }
      };
      abortOnThrow(() => {
        // Strict durability, so that success means that the data is on disk.
        transaction = opening.result.transaction(STORE, mode, { durability: 'strict' });
        transaction.oncomplete = () => resolve(result);
        transaction.onabort = () => reject(transaction!.error ?? new Error('the browser aborted the transaction'));
        const [last, then] = use(transaction.objectStore(STORE));
        const finish = (): void =>
          abortOnThrow(() => {
            result = then();
          });
        if (!last) return finish();
        last.onsuccess = finish;
        last.addEventListener('error', (event) => {
          if (event.defaultPrevented) finish();
        });
      });
      opening.result.close(); // which waits for the transaction
    };
  });
}

/** A browser stores a large value apart from its key, and can lose it. That must not abort the whole transaction. */
function getIgnoringErrors(store: IDBObjectStore, key: string): IDBRequest<unknown> {
  const request = store.get(key);
  request.onerror = (event) => request.error?.name !== 'AbortError' && event.preventDefault();
  return request;
}

/** A value that is lost, or is not bytes and so was not written by the engine, reads as an empty file. */
const toEntry = ({ result, error }: IDBRequest<unknown>): Uint8Array | undefined =>
  !error && (result === undefined || result instanceof Uint8Array) ? result : new Uint8Array(0);

function put(store: IDBObjectStore, key: string, bytes: Uint8Array): void {
  store.put(bytes, key);
  // Without this read, Chromium in a private window would commit a large value that a closing page has only part sent.
  store.get(key);
}

function withEntries<T>(
  mode: IDBTransactionMode,
  keys: readonly string[],
  use: (old: StorageEntries, store: IDBObjectStore) => T,
): Promise<T> {
  return transact(mode, (store) => {
    const requests = keys.map((key) => getIgnoringErrors(store, key));
    return [requests.at(-1), () => use(requests.map(toEntry), store)];
  });
}

/** Storage in the origin's IndexedDB. */
export const browserStorage: StoragePort = {
  keys: () =>
    transact('readonly', (store) => {
      const request = store.getAllKeys();
      return [request, () => request.result.filter((key) => typeof key === 'string')];
    }),
  read: (keys) => withEntries('readonly', keys, (old) => old),
  update: (keys, change) =>
    withEntries('readwrite', keys, (old, store) => {
      change([...old]).forEach((bytes, i) => {
        if (bytes === old[i]) return;
        if (bytes) put(store, keys[i], bytes);
        else store.delete(keys[i]);
      });
    }),
  // A page on plain HTTP has no storage manager.
  persist: async () => (await navigator.storage?.persist?.()) ?? false,
};
