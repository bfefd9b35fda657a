import type { Address } from './kernels.ts';
import type { Workspace } from './workspace.ts';

type Polyphase = [bank: Address, width: number, parts: number, up: number, down: number, phase: number];
type Recursion = [state: Address, work: Address, samples: Address, frames: number];

/** What `assembly/simulation.ts` exports. Each function is explained where it is defined. */
export interface SimulationKernels {
  setConversion(shift: number, bits: number, truncates: boolean, wraps: boolean): void;
  takeOverflows(): number;
  takeInexact(): number;
  convertSamples(samples: Address, count: number, factor: number, truncates: boolean): void;
  scaleSamples(samples: Address, count: number, factor: number): void;
  toIntegers(target: Address, source: Address, count: number): void;
  integerTaps(
    ...operands: [...Polyphase, integers: Address, floats: Address, output: Address, frames: number]
  ): void;
  integerSections(sections: Address, count: number, isWide: boolean, ...recursion: Recursion): void;

  roundToFloat32(samples: Address, count: number): void;
  toFloat32(target: Address, source: Address, count: number): void;
  float32Taps(
    ...operands: [...Polyphase, isOldestFirst: boolean, input: Address, output: Address, frames: number]
  ): void;
  float32Sections(sections: Address, count: number, ...recursion: Recursion): void;
  float32TransposedSections(sections: Address, count: number, ...recursion: Recursion): void;
  float32Allpass(
    alphas: Address,
    count: number,
    state: Address,
    samples: Address,
    stride: number,
    frames: number,
  ): void;
}

/** They are a module of their own, so that filtering in float64 never loads them. */
export function simulationKernels(workspace: Workspace): SimulationKernels {
  return workspace.link('simulation.wasm') as SimulationKernels;
}
