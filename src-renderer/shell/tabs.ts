import { defineAsyncComponent, type Component } from 'vue';
import ResponseView from '../response/ResponseView.vue';
import type { TabName } from '../state/layout.ts';

/** A tab's view is mounted only while it shows, so what must outlast that belongs in a store. */
export const TABS: { name: TabName; title: string; view: Component }[] = [
  { name: 'response', title: 'Response', view: ResponseView },
  {
    name: 'roots',
    title: 'Poles & zeros',
    view: defineAsyncComponent(() => import('../roots/RootsView.vue')),
  },
  { name: 'time', title: 'Time', view: defineAsyncComponent(() => import('../time/TimeView.vue')) },
  {
    name: 'coefficients',
    title: 'Coefficients',
    view: defineAsyncComponent(() => import('../coefficients/CoefficientsView.vue')),
  },
  { name: 'signal', title: 'Signal', view: defineAsyncComponent(() => import('../signals/SignalView.vue')) },
  {
    name: 'equalizer',
    title: 'Equalizer',
    view: defineAsyncComponent(() => import('../equalizer/EqualizerView.vue')),
  },
];
