import { useLocalStorage } from '@vueuse/core';
import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { CurveName } from '../../src-shared/equalizer/curves.ts';
import type { FileHandle } from '../../src-shared/protocol/files.ts';

export type TabName = 'response' | 'roots' | 'time' | 'coefficients' | 'signal' | 'equalizer';

/** What the dialog that loads an equalizer's curve opens with. */
export interface CurveRequest {
  name?: CurveName;
  text?: string;
  files?: FileHandle[];
}

export const useLayout = defineStore('layout', () => {
  const tab = ref<TabName>('response');
  const startPage = ref(false);
  /** Set while the dialog that pastes a stage is open. */
  const stageDialog = ref<'add' | 'replace' | null>(null);
  const curveDialog = shallowRef<CurveRequest | null>(null);
  /** A loop is playing, so every view needs its controls. */
  const isListening = ref(false);
  /** The user has opened a recording, which shows even before there is a design. */
  const hasRecording = ref(false);
  /** The open recording's sample rate, which a new design takes. */
  const recordingRate = ref<number>();
  /** The open design is meant for zero-phase filtering. It holds until the user picks a mode or leaves the design. */
  const wantsZeroPhase = ref(false);
  const sidebar = useLocalStorage('layout.sidebar', true);

  function showTab(name: TabName): void {
    tab.value = name;
    startPage.value = false;
  }

  return {
    tab,
    startPage,
    stageDialog,
    curveDialog,
    isListening,
    hasRecording,
    recordingRate,
    wantsZeroPhase,
    sidebar,
    showTab,
  };
});
