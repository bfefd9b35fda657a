import type { MenuEntry } from '../../src-shared/spec/catalog/menu.ts';
import { audioRate } from '../design/sample-rate.ts';
import { useDesignStore } from '../design/store.ts';
import { useLayout } from '../state/layout.ts';
import { menuSpec } from './switching.ts';

/** The open recording's sample rate or else the design's, as the next filter is usually for the same signal. */
export function rateInUse(): number | undefined {
  return useLayout().recordingRate ?? useDesignStore().result?.sampleRate ?? undefined;
}

export function startDesign(entry: Pick<MenuEntry, 'response' | 'title' | 'preset' | 'isAudio'>): void {
  const rate = entry.isAudio ? audioRate(rateInUse()) : rateInUse();
  useDesignStore().begin(entry.title, { spec: menuSpec(entry, rate) });
  useLayout().showTab('response');
}
