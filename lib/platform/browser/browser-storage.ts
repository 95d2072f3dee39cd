import type { Entries, StoragePort } from '../storage-port.js';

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
        const finish = (): void => orAbort(() => (result = then()));
        if (!last) return finish();
        last.onsuccess = finish;
        last.addEventListener('error', (event) => event.defaultPrevented && finish());
      });
      opening.result.close(); // which waits for the transaction
    };
  });
}

/** A browser keeps a large value apart from its key, and can lose it. That must not call off the whole transaction. */
function getIfAble(store: IDBObjectStore, key: string): IDBRequest<unknown> {
  const request = store.get(key);
  request.onerror = (event) => request.error?.name !== 'AbortError' && event.preventDefault();
  return request;
}

/** What is lost, or is not bytes and so was not put there by the engine, reads as an empty file. */
const toEntry = ({ result, error }: IDBRequest<unknown>): Uint8Array | undefined =>
  !error && (result === undefined || result instanceof Uint8Array) ? result : new Uint8Array(0);

function put(store: IDBObjectStore, key: string, bytes: Uint8Array): void {
  store.put(bytes, key);
  // In a private window, Chromium would commit a large value that a closing page has not finished handing over.
  store.get(key);
}

function withEntries<T>(
  mode: IDBTransactionMode,
  keys: readonly string[],
  use: (old: Entries, store: IDBObjectStore) => T,
): Promise<T> {
  return transact(mode, (store) => {
    const requests = keys.map((key) => getIfAble(store, key));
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
        (bytes, i) => bytes !== old[i] && (bytes ? put(store, keys[i], bytes) : store.delete(keys[i])),
      );
    }),
  // A page on plain HTTP has no storage manager.
  persist: async () => (await navigator.storage?.persist?.()) ?? false,
};
