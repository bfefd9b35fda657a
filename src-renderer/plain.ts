import { toRaw } from 'vue';

/** A copy without Vue's proxies, which cannot cross to another thread or process. */
export function plain<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  const raw = toRaw(value);
  if (Array.isArray(raw)) return raw.map(plain) as Value;
  if (Object.getPrototypeOf(raw) !== Object.prototype) return raw;
  return Object.fromEntries(Object.entries(raw).map(([key, item]) => [key, plain(item)])) as Value;
}
