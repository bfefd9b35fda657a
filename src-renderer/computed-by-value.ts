import { computed, type ComputedRef } from 'vue';

/** A computed value, small and plain, that keeps its identity while its content stays the same. */
export function computedByValue<Value>(compute: (previous?: Value) => Value): ComputedRef<Value> {
  return computed((previous?: Value) => {
    const next = compute(previous);
    return JSON.stringify(next) === JSON.stringify(previous) ? (previous as Value) : next;
  });
}
