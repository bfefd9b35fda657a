import { useRafFn } from '@vueuse/core';
import { computed, onScopeDispose, ref, watch, type Ref } from 'vue';
import type { Excerpt } from '../../src-shared/signal/view.ts';
import { request } from '../bridge.ts';
import { formatNumber, notifyError } from '../kit/index.ts';
import { makeAudible } from './difference-gain.ts';
import { useSignals } from './store.ts';

export type PlaybackSide = 'before' | 'after' | 'difference';

export interface Playback {
  playing: Ref<boolean>;
  playedSide: Ref<PlaybackSide>;
  /** On the waveform's axis. */
  position: Ref<number | null>;
  /** Says so when the signal is not played at its own speed. */
  speedNote: Ref<string>;
  /** Says how much louder the difference is played, while it is. */
  gainNote: Readonly<Ref<string>>;
}

const SIDES = ['before', 'after', 'difference'] as const;
/** Signals outside these rates are played faster or slower, at the nearest one. */
const RATES = { lowest: 8000, highest: 192_000 };
/** Seconds. Short enough to compare, long enough not to click. */
const FADE = 0.01;
const MIN_LOOP_SECONDS = 0.5;
const HEADROOM = 0.5;

/** One gain for both sides, so that they compare. Recordings keep their level, unless they would clip. */
function levelOf({ before, after }: Excerpt, isRecording: boolean): number {
  let peak = 0;
  for (const channel of [...before, ...after])
    for (let frame = 0; frame < channel.length; frame++) {
      if (Number.isFinite(channel[frame])) peak = Math.max(peak, Math.abs(channel[frame]));
      else channel[frame] = 0;
    }
  return peak === 0 || (isRecording && peak <= 1) ? 1 : HEADROOM / peak;
}

/** Plays all sides in step and lets one be heard, so that switching loses no place. */
export function usePlayback(isRecording: () => boolean): Playback {
  const signals = useSignals();
  const differenceGain = ref<number | null>(null);
  const playback: Playback = {
    playing: ref(false),
    playedSide: ref('after'),
    position: ref(null),
    speedNote: ref(''),
    gainNote: computed(() => {
      const gainDb = differenceGain.value;
      if (gainDb === null || !playback.playing.value || playback.playedSide.value !== 'difference') return '';
      return `played ${Math.abs(gainDb)} dB ${gainDb < 0 ? 'quieter' : 'louder'}`;
    }),
  };
  let context: AudioContext | undefined;
  let controller = new AbortController();
  let voices: { source: AudioBufferSourceNode; gain: GainNode }[] = [];
  let loop = { startedAt: 0, seconds: 1, level: 1, timeAt: (_seconds: number): number => 0 };

  const elapsed = (): number => ((context?.currentTime ?? 0) - loop.startedAt) % loop.seconds;
  const cursor = useRafFn(() => (playback.position.value = loop.timeAt(elapsed())), { immediate: false });

  function mix(): void {
    voices.forEach(({ gain }, side) => {
      // The difference is at its own level already.
      const own = SIDES[side] === 'difference' ? 1 : loop.level;
      const level = SIDES[side] === playback.playedSide.value ? own : 0;
      gain.gain.setTargetAtTime(level, gain.context.currentTime, FADE);
    });
  }

  function silence(): void {
    for (const { source, gain } of voices.splice(0)) {
      gain.gain.setTargetAtTime(0, gain.context.currentTime, FADE);
      source.stop(gain.context.currentTime + 10 * FADE);
    }
  }

  function play(excerpt: Excerpt): void {
    const audio = (context ??= new AudioContext());
    const ownRate = excerpt.sampleRate ?? RATES.lowest;
    const sampleRate = Math.max(RATES.lowest, Math.min(RATES.highest, ownRate));
    const length = Math.max(excerpt.before[0].length, Math.ceil(MIN_LOOP_SECONDS * sampleRate));
    const seconds = length / sampleRate;
    // A redesign goes on from the same place.
    const offset = voices.length > 0 && seconds === loop.seconds ? elapsed() : 0;
    const timeAt = (played: number): number =>
      (excerpt.first + played * sampleRate) / (excerpt.sampleRate ?? 1);
    silence();
    loop = { startedAt: audio.currentTime - offset, seconds, level: levelOf(excerpt, isRecording()), timeAt };
    differenceGain.value = makeAudible(excerpt.difference ?? []);
    voices = SIDES.flatMap((side) => {
      const channels = excerpt[side];
      if (!channels) return [];
      const ratio = side === 'before' ? 1 : (excerpt.outputRatio ?? 1);
      const bufferRate = Math.max(RATES.lowest, Math.min(RATES.highest, sampleRate * ratio));
      const playbackRate = (sampleRate * ratio) / bufferRate;
      const buffer = new AudioBuffer({
        length: Math.ceil(length * ratio),
        sampleRate: bufferRate,
        numberOfChannels: channels.length,
      });
      channels.forEach((samples, channel) => buffer.copyToChannel(samples, channel));
      const source = new AudioBufferSourceNode(audio, { buffer, playbackRate, loop: true });
      const gain = new GainNode(audio, { gain: 0 });
      source.connect(gain).connect(audio.destination);
      source.start(audio.currentTime, offset * playbackRate);
      return { source, gain };
    });
    playback.speedNote.value =
      sampleRate === ownRate ? '' : `at ${formatNumber(sampleRate / ownRate, 3)} × speed`;
    mix();
    cursor.resume();
  }

  async function update(): Promise<void> {
    const { source, viewOptions: options, filters, column, times } = signals;
    controller.abort();
    const { signal } = (controller = new AbortController());
    if (!playback.playing.value || source === undefined) {
      silence();
      cursor.pause();
      playback.position.value = null;
      playback.speedNote.value = '';
      return;
    }
    try {
      const excerpt = await request(
        'signals/excerpt',
        { source, options, filters, selection: { column, times } },
        { signal },
      );
      if (!signal.aborted) play(excerpt);
    } catch (error) {
      if (signal.aborted) return;
      playback.playing.value = false;
      notifyError(error);
    }
  }

  watch(playback.playedSide, mix);
  watch(
    () => signals.shown,
    () => (playback.playing.value = false),
  );
  watch(
    [
      playback.playing,
      () => signals.filters,
      () => JSON.stringify([signals.viewOptions, signals.column, signals.times]),
    ],
    update,
  );
  onScopeDispose(() => {
    controller.abort();
    void context?.close();
  });
  return playback;
}
