import type { ChannelName } from '../../src-shared/signal/info.ts';
import type { ChannelWaveforms, Envelope } from '../../src-shared/signal/view.ts';
import type { Axis } from '../chart/index.ts';

/** More channels than this would be too thin to read, so they are shown a page at a time. */
const CHANNELS_PER_PAGE = 16;
/** The part of its row that a channel fills. */
const ROW_HEIGHT = 0.9;

export type WaveformKind = 'before' | 'after' | 'removed' | 'difference';

/** The page of channels that holds `column`. */
export function pageOf(channels: ChannelName[], column: number): ChannelName[] {
  const index = Math.max(
    0,
    channels.findIndex((channel) => channel.column === column),
  );
  const first = index - (index % CHANNELS_PER_PAGE);
  return channels.slice(first, first + CHANNELS_PER_PAGE);
}

/** Row k lies at -k, so that the first channel is on top. */
export function channelAxis(channels: ChannelName[]): Axis {
  return {
    label: '',
    range: [0.5 - channels.length, 0.5],
    categories: channels.map(({ name }, index) => ({ value: -index, label: name })),
  };
}

function extentOf({ low, high }: Envelope): [number, number] {
  return [
    low.reduce((min, value) => (value < min ? value : min), Infinity),
    high.reduce((max, value) => (value > max ? value : max), -Infinity),
  ];
}

/**
 * A channel's waveforms, moved to its row. They share one scale, so that their sizes compare, but each is centered
 * on its own, so that a removed offset does not flatten them.
 */
export function inRow(waveforms: ChannelWaveforms, kinds: WaveformKind[], row: number): ChannelWaveforms {
  const drawn = kinds.flatMap((kind) =>
    waveforms[kind] ? { kind, envelope: waveforms[kind], extent: extentOf(waveforms[kind]) } : [],
  );
  const span = Math.max(0, ...drawn.map(({ extent: [min, max] }) => max - min)) || 1;
  const moved = drawn.map(({ kind, envelope, extent: [min, max] }) => {
    const place = (value: number): number => (ROW_HEIGHT * (value - (min + max) / 2)) / span - row;
    return [kind, { low: envelope.low.map(place), high: envelope.high.map(place) }];
  });
  return { ...waveforms, ...Object.fromEntries(moved) };
}
