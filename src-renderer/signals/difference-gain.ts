import { fromDecibels, toDecibels } from '../../src-shared/numeric/decibels.ts';

/** Quiet enough to follow any recording without a jump, whether the difference is noise or a few clicks. */
const MAX_RMS_DB = -30;
const MAX_PEAK_DB = -12;

/** Brings the difference from float64 to a level that can be heard, in place. Returns the gain in whole dB, or `null` for silence. */
export function makeAudible(channels: Float32Array[]): number | null {
  let [peak, energy, count] = [0, 0, 0];
  for (const channel of channels)
    for (let frame = 0; frame < channel.length; frame++, count++) {
      if (!Number.isFinite(channel[frame])) channel[frame] = 0;
      peak = Math.max(peak, Math.abs(channel[frame]));
      energy += channel[frame] ** 2;
    }
  if (peak === 0) return null;
  const gainDb = Math.floor(
    Math.min(MAX_RMS_DB - toDecibels(Math.sqrt(energy / count)), MAX_PEAK_DB - toDecibels(peak)),
  );
  const gain = fromDecibels(gainDb);
  for (const channel of channels) for (let frame = 0; frame < channel.length; frame++) channel[frame] *= gain;
  return gainDb;
}
