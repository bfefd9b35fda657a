import { computed, inject, type ComputedRef, type InjectionKey } from 'vue';

/** What ties a control to the label and message of the `UiField` around it. */
export interface ControlAttributes {
  id?: string;
  'aria-label'?: string;
  'aria-invalid'?: boolean;
  'aria-describedby'?: string;
}

export const FIELD: InjectionKey<ComputedRef<ControlAttributes>> = Symbol('field');

/** A control with a `label` of its own does not take the field's. */
export function useControl(label: () => string | undefined): ComputedRef<ControlAttributes> {
  const field = inject(FIELD, undefined);
  return computed(() => (label() ? { 'aria-label': label() } : (field?.value ?? {})));
}

export interface Choice<Value> {
  value: Value;
  label: string;
  /** The heading that it stands under. */
  group?: string;
  disabled?: boolean;
}
