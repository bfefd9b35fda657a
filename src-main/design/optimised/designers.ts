import type { DesignerTable } from '../designer.ts';

export const OPTIMISED_DESIGNERS: DesignerTable = {
  leastNorm: async () => (await import('./magnitude.ts')).designLeastNorm,
  groupDelay: async () => (await import('./group-delay.ts')).designGroupDelay,
  complexSampling: async () => (await import('./complex-fir.ts')).designSampled,
  complexLeastSquares: async () => (await import('./complex-fir.ts')).designLeastSquares,
  complexEquiripple: async () => (await import('./complex-fir.ts')).designEquiripple,
  twoSided: async () => (await import('./two-sided.ts')).designTwoSided,
  complexIir: async () => (await import('./complex-iir.ts')).designComplexIir,
  resonance: async () => (await import('./resonance.ts')).designResonances,
  interpolated: async () => (await import('./interpolated.ts')).designInterpolated,
  comb: async () => (await import('./resonance.ts')).designComb,
  fractionalDelay: async () => (await import('./fractional-delay.ts')).designFractionalDelay,
};
