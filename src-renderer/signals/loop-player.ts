import type { Excerpt } from '../../src-shared/signal/view.ts';

export type PlaybackSide = 'before' | 'after' | 'difference';

const SIDES = ['before', 'after', 'difference'] as const;
/** Signals outside these rates are played faster or slower, at the nearest one. */
const RATES = { lowest: 8000, highest: 192_000 };
/** The time constant of a fade, in seconds. Short enough to compare, long enough not to click. */
const FADE = 0.01;
/** Changes are scheduled this many seconds ahead. One that is already due would start late, and out of step. */
const LEAD = 0.04;
const MIN_LOOP_SECONDS = 0.5;
const HEADROOM = 0.5;

/** One gain for both sides, so that they compare. Audio keeps its level, unless it would clip. */
function levelOf({ before, after }: Excerpt, isAudio: boolean): number {
  let peak = 0;
  for (const channel of [...before, ...after])
    for (let frame = 0; frame < channel.length; frame++) {
      if (Number.isFinite(channel[frame])) peak = Math.max(peak, Math.abs(channel[frame]));
      else channel[frame] = 0;
    }
  return isAudio || peak === 0 ? Math.min(1, 1 / peak) : HEADROOM / peak;
}

function playableRate(rate: number): number {
  return Math.max(RATES.lowest, Math.min(RATES.highest, rate));
}

/**
 * Plays all sides of an excerpt in step and lets one be heard, so that switching loses no place. A new excerpt
 * starts at the same sample, and its gain rises as 1 − exp(−t/τ) while the old one falls as exp(−t/τ).
 */
export class LoopPlayer {
  /** How many times faster than its own rate the signal is played. */
  speed = 1;
  private readonly audio = new AudioContext();
  private voices: { source: AudioBufferSourceNode; gain: GainNode }[] = [];
  private loop = { startedAt: 0, seconds: 0, level: 1, timeAt: (_seconds: number): number => 0 };

  /** The place that is playing, on the waveform's axis. */
  get position(): number {
    return this.loop.timeAt(this.offsetAt(this.audio.currentTime));
  }

  play(excerpt: Excerpt, side: PlaybackSide, isAudio: boolean): void {
    const ownRate = excerpt.sampleRate ?? RATES.lowest;
    const sampleRate = playableRate(ownRate);
    const length = Math.max(excerpt.before[0].length, Math.ceil(MIN_LOOP_SECONDS * sampleRate));
    const level = levelOf(excerpt, isAudio);
    const voices = SIDES.flatMap((name) => {
      const channels = excerpt[name];
      if (!channels) return [];
      const ratio = name === 'before' ? 1 : (excerpt.outputRatio ?? 1);
      const buffer = new AudioBuffer({
        length: Math.ceil(length * ratio),
        sampleRate: playableRate(sampleRate * ratio),
        numberOfChannels: channels.length,
      });
      channels.forEach((samples, channel) => buffer.copyToChannel(samples, channel));
      const playbackRate = (sampleRate * ratio) / buffer.sampleRate;
      const source = new AudioBufferSourceNode(this.audio, { buffer, playbackRate, loop: true });
      const gain = new GainNode(this.audio, { gain: 0 });
      source.connect(gain).connect(this.audio.destination);
      return { source, gain };
    });

    // The clock is read only now, as copying the samples takes time.
    const when = this.nextTime();
    const seconds = length / sampleRate;
    const startedAt = seconds === this.loop.seconds ? this.loop.startedAt : when;
    const timeAt = (played: number): number =>
      (excerpt.first + played * sampleRate) / (excerpt.sampleRate ?? 1);
    this.loop = { startedAt, seconds, level, timeAt };
    this.speed = sampleRate / ownRate;
    for (const { source } of voices) source.start(when, this.offsetAt(when) * source.playbackRate.value);
    this.fadeOut(when);
    this.voices = voices;
    this.select(side, when);
  }

  select(side: PlaybackSide, when = this.nextTime()): void {
    // The difference is at its own level already.
    const level = side === 'difference' ? 1 : this.loop.level;
    this.voices.forEach(({ gain }, index) =>
      gain.gain.setTargetAtTime(SIDES[index] === side ? level : 0, when, FADE),
    );
  }

  /** Fades out, and then releases the audio device. */
  close(): void {
    this.fadeOut(this.nextTime());
    setTimeout(() => void this.audio.close(), 1000 * (LEAD + 20 * FADE));
  }

  private nextTime(): number {
    const { currentTime, sampleRate } = this.audio;
    return Math.round((currentTime + LEAD) * sampleRate) / sampleRate;
  }

  private offsetAt(time: number): number {
    return Math.max(0, time - this.loop.startedAt) % this.loop.seconds;
  }

  private fadeOut(when: number): void {
    for (const { source, gain } of this.voices.splice(0)) {
      gain.gain.setTargetAtTime(0, when, FADE);
      source.stop(when + 12 * FADE);
    }
  }
}
