// AssemblyScript, compiled to dist/kernels.wasm. `../kernels.ts` describes these functions to TypeScript.
export { barycentricValues, nodeProducts } from './barycentric';
export { convolveDirect, resample } from './convolve';
export { printNumber } from './decimal';
export { readNumber } from './digits';
export {
  crc16,
  predictionResidual,
  quantizeLevels,
  readRice,
  restorePrediction,
  windowedAutocorrelation,
  writeRice,
} from './flac';
export { rotateRows, rowProducts, substituteForward, subtractOuter } from './matrix';
export { convolveGroup, prepareSpectrum } from './overlap-save';
export {
  decodeFloat,
  decodeInteger,
  decodeStereo,
  encodeFloat,
  encodeInteger,
  encodeStereo,
  reverseBytes,
} from './pcm';
export { convolvePolyphase, copyStrided } from './polyphase';
export { runSections, runTransfer } from './recursive';
export { readRows, rewriteRows } from './rows';
export { addDither, clear, copy, extent, reverse } from './vector';
