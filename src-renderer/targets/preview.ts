import { toDecibels } from '../../src-shared/numeric/decibels.ts';
import type { TargetKind, TargetPoint } from '../../src-shared/target/read-target.ts';
import type { Axis, Trace } from '../chart/index.ts';

export interface Preview {
  title: string;
  x: Axis;
  y: Axis;
  traces: Trace[];
}

const MAX_DRAWN = 4000;
const DEEPEST_SHOWN = 120;

/** A plot of a target that is about to be used. A sweep over decades gets a logarithmic axis. */
export function previewOf(all: TargetPoint[], kind: TargetKind, inHertz: boolean): Preview {
  const [first, second] = all;
  const end = all[all.length - 1].frequency;
  const lowest = first.frequency === 0 ? second.frequency : first.frequency;
  const log = lowest > 0 && all[all.length >> 1].frequency < end / 5;
  const stride = Math.ceil(all.length / MAX_DRAWN);
  const points = all.filter(
    ({ frequency }, index) => (index % stride === 0 || frequency === end) && (!log || frequency > 0),
  );

  const levels = points.map(({ value }) => (kind === 'delay' ? value : toDecibels(Math.abs(value))));
  const top = Math.max(...levels);
  const values = kind === 'delay' ? levels : levels.map((level) => Math.max(level, top - DEEPEST_SHOWN));
  const bottom = Math.min(...values);
  const margin = 0.1 * (top - bottom) || 1;
  const line = { x: points.map(({ frequency }) => frequency), y: values, color: 0 };
  return {
    title: `Target ${kind === 'delay' ? 'delay' : 'gain'}`,
    x: {
      label: 'Frequency',
      unit: inHertz ? 'Hz' : '× π rad/sample',
      range: [points[0].frequency, end],
      log,
    },
    y: {
      label: kind === 'delay' ? 'Delay' : 'Gain',
      unit: kind === 'delay' ? 'samples' : 'dB',
      range: [bottom - margin, top + margin],
    },
    traces: [line, ...(points.length <= 60 ? [{ ...line, style: 'dots' as const }] : [])],
  };
}

/** The numbers in a field such as "1, 3". An empty field gives `undefined`. */
export function parseColumns(text: string): number[] | undefined {
  return text.match(/[^\s,;]+/g)?.map(Number);
}
