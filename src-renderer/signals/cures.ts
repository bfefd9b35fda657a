import type { Fault } from '../../src-shared/errors.ts';
import { useDesignStore } from '../design/store.ts';
import { formatQuantity } from '../kit/index.ts';
import { useSignals, type WindowOptions } from './store.ts';

export interface Cure {
  label: string;
  run(): unknown;
}

/** What one click can do about a fault. Where there is nothing, the file settings or the message must help. */
export function curesFor({ code, message, field, repairs = [] }: Fault): Cure[] {
  const design = useDesignStore();
  const signals = useSignals();
  const setting = (label: string, changes: WindowOptions): Cure => ({
    label,
    run: () => signals.change(changes),
  });
  const resampling = (rate: number): Cure =>
    setting(`Resample to ${formatQuantity(rate, 'Hz', 7)}`, { resample: rate });
  const filterRate = design.result?.sampleRate;

  switch (code) {
    case 'missing-value':
      return [
        setting('Bridge the gaps', { missing: 'interpolate' }),
        setting('Filter each stretch alone', { missing: 'split', resample: undefined }),
      ];
    case 'uneven-time': {
      const meanRate = Number(/--resample (\d[\d.e+-]*)/.exec(message)?.[1]);
      return meanRate ? [resampling(filterRate ?? meanRate)] : [];
    }
    case 'sample-rate-mismatch':
      // With filters in series, the one at fault may not be the one on the workbench.
      if (signals.followers.length > 0 || !filterRate) return [];
      return [
        ...repairs.map(({ description, spec }) => ({ label: description, run: () => design.edit(spec) })),
        resampling(filterRate),
      ];
    case 'unknown-rate':
      return filterRate
        ? [setting(`It is ${formatQuantity(filterRate, 'Hz', 7)}`, { sampleRate: filterRate })]
        : [];
    case 'not-linear-phase':
      return [setting('Use zero phase', { zeroPhase: true, compensateDelay: undefined })];
    case 'unstable-filter':
      return [setting('Run it anyway', { allowUnstable: true })];
    case 'ambiguous-table':
      if (field === 'separator')
        return [
          setting('Two columns', { separator: 'comma' }),
          setting('A decimal comma', { decimal: 'comma' }),
        ];
      return field === 'decimal'
        ? [setting('A decimal comma', { decimal: 'comma' }), setting('Thousands', { decimal: 'point' })]
        : [];
    default:
      return [];
  }
}
