/** A `Map` or a `WeakMap`. */
interface Table<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value that the table holds for the key, made and put there the first time. It may be undefined. */
export function cached<Key, Value>(table: Table<Key, Value>, key: Key, make: (key: Key) => Value): Value {
  if (!table.has(key)) table.set(key, make(key));
  return table.get(key) as Value;
}

/** The same function, run only once for each argument. */
export function memoized<Key, Value>(
  compute: (key: Key) => Value,
  table: Table<Key, Value> = new Map<Key, Value>(),
): (key: Key) => Value {
  return (key) => cached(table, key, compute);
}
