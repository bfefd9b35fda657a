import { expect, test } from 'vitest';
import { defaultEncodingOf } from '../../src-shared/signal/encoding.ts';

// The rules of docs/file-formats.md, under "Converting".
test.each([
  ['wav', 'pcm16', 'flac', 'pcm16'],
  ['wav', 'pcm32', 'flac', 'pcm32'],
  ['wav', 'alaw', 'flac', 'pcm16'],
  ['wav', 'alaw', 'wav', 'alaw'],
  ['wav', 'float32', 'flac', 'pcm24'],
  ['wav', 'float32', 'aiff', 'float32'],
  ['wav', 'float32', 'npy', 'float64'],
  ['npy', 'float32', 'mat', 'float32'],
  ['npy', 'int16', 'wav', 'float64'],
  ['wav', 'pcm16', 'table', undefined],
])('%s in %s is written to %s as %s', (format, outputEncoding, output, expected) => {
  expect(defaultEncodingOf({ format, outputEncoding }, output)).toBe(expected);
});
