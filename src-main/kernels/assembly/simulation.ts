// AssemblyScript, compiled to dist/simulation.wasm. `../simulation-kernels.ts` describes these functions to TypeScript.
export {
  convertSamples,
  integerSections,
  integerTaps,
  scaleSamples,
  setConversion,
  takeInexact,
  takeOverflows,
  toIntegers,
} from './fixed-point';
export {
  float32Allpass,
  float32Sections,
  float32Taps,
  float32TransposedSections,
  roundToFloat32,
  toFloat32,
} from './float32';
