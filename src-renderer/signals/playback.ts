import { useRafFn } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { request } from '../bridge.ts';
import { isAudioFile } from '../file-name.ts';
import { formatNumber, notifyError } from '../kit/index.ts';
import { useLayout } from '../state/layout.ts';
import { makeAudible } from './difference-gain.ts';
import { LoopPlayer, type PlaybackSide } from './loop-player.ts';
import { useSignals } from './store.ts';

/** The loop that is playing. It follows the design, and goes on while another view shows. */
export const usePlayback = defineStore('playback', () => {
  const signals = useSignals();
  const layout = useLayout();
  const playing = ref(false);
  const playedSide = ref<PlaybackSide>('after');
  /** On the waveform's axis. */
  const position = ref<number | null>(null);
  /** Says so when the signal is not played at its own speed. */
  const speedNote = ref('');
  const differenceGain = ref<number | null>(null);
  /** Says how much louder the difference is played, while it is. */
  const gainNote = computed(() => {
    const gainDb = differenceGain.value;
    if (gainDb === null || !playing.value || playedSide.value !== 'difference') return '';
    return `played ${Math.abs(gainDb)} dB ${gainDb < 0 ? 'quieter' : 'louder'}`;
  });

  let player: LoopPlayer | undefined;
  let controller = new AbortController();
  let isLoading = false;
  let isStale = false;
  const cursor = useRafFn(() => (position.value = player?.position ?? null), { immediate: false });

  async function loadOnce(): Promise<void> {
    const { source, viewOptions: options, filters, column, times } = signals;
    if (source === undefined) return;
    const { signal } = controller;
    try {
      const excerpt = await request(
        'signals/excerpt',
        { source, options, filters, selection: { column, times } },
        { signal },
      );
      if (signal.aborted) return;
      differenceGain.value = makeAudible(excerpt.difference ?? []);
      if (!excerpt.difference && playedSide.value === 'difference') playedSide.value = 'after';
      (player ??= new LoopPlayer()).play(excerpt, playedSide.value, isAudioFile(signals.title));
      speedNote.value = player.speed === 1 ? '' : `at ${formatNumber(player.speed, 3)} × speed`;
      cursor.resume();
    } catch (error) {
      if (signal.aborted) return;
      playing.value = false;
      notifyError(error);
    }
  }

  /** A request is left to finish, so that the sound follows a drag and does not wait for its end. */
  async function load(): Promise<void> {
    isStale = true;
    if (isLoading) return;
    isLoading = true;
    while (isStale && playing.value) {
      isStale = false;
      await loadOnce();
    }
    isLoading = false;
  }

  function restart(): void {
    controller.abort();
    controller = new AbortController();
    layout.isListening = playing.value;
    if (playing.value) return void load();
    player?.close();
    player = undefined;
    cursor.pause();
    position.value = null;
    speedNote.value = '';
  }

  /** Without a signal, it plays noise. */
  function toggle(): void {
    if (!signals.shown) signals.show('noise');
    playing.value = !playing.value;
  }

  watch(playedSide, (side) => player?.select(side));
  watch(
    () => signals.shown,
    () => (playing.value = false),
    { flush: 'sync' },
  );
  watch([playing, () => JSON.stringify([signals.viewOptions, signals.column, signals.times])], restart);
  watch(() => signals.filters, load);

  return { playing, playedSide, position, speedNote, gainNote, toggle };
});
