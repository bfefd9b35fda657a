// Writes the examples' signals and measurement into resources/examples/. All are synthetic, and the same on every run.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { runnerImport } from 'vite';
import { ROOT } from './setup/shell.js';

const { wavBytes } = (await runnerImport(join(ROOT, 'src-main/formats/wav/wav-bytes.ts'))).module;

let seed = 1;
/** From -1 to 1, by Park and Miller's generator. @returns {number} */
function noise() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2 ** 30 - 1;
}

/** @param {number} frequency @param {number} time @returns {number} */
function tone(frequency, time) {
  return Math.sin(2 * Math.PI * frequency * time);
}

/** @param {string} name @param {string | Uint8Array} content */
function save(name, content) {
  writeFileSync(join(ROOT, 'resources', 'examples', name), content);
}

/** @param {string} header @param {number} length @param {(index: number) => unknown[]} row @returns {string} */
function table(header, length, row) {
  return [header, ...Array.from({ length }, (_, index) => row(index).join(',')), ''].join('\n');
}

/** The P, Q, R, S and T waves as bell curves: place in the beat (s), width (s), height (mV). */
const WAVES = [
  [0.18, 0.025, 0.14],
  [0.325, 0.01, -0.12],
  [0.35, 0.012, 1.1],
  [0.38, 0.011, -0.24],
  [0.6, 0.045, 0.3],
];

/** @param {number} time @returns {number} */
function heartbeat(time) {
  const phase = (time + 0.03 * tone(0.25, time)) % 0.85;
  return WAVES.reduce(
    (sum, [at, width, height]) => sum + height * Math.exp(-(((phase - at) / width) ** 2) / 2),
    0,
  );
}

/** Struck bars, whose partials reach far above the example's stopband edge. @param {number} time @returns {number} */
function chimes(time) {
  let sum = 0;
  [1047, 1319, 1568, 2093, 1760, 2637].forEach((pitch, note) => {
    const age = time - 0.28 * note;
    if (age < 0) return;
    for (const ratio of [1, 2.756, 5.404, 8.933]) sum += 0.11 * Math.exp(-5 * age) * tone(pitch * ratio, age);
    sum += 0.15 * Math.exp(-40 * age) * noise();
  });
  return sum;
}

save(
  'ecg-with-hum.csv',
  table('Time (s),ECG (mV)', 3000, (index) => {
    const time = index / 500;
    return [
      time.toFixed(3),
      (heartbeat(time) + 0.3 * tone(0.15, time) + 0.2 * tone(50, time) + 0.008 * noise()).toFixed(4),
    ];
  }),
);
save(
  'chimes.wav',
  wavBytes([Array.from({ length: 120_000 }, (_, index) => chimes(index / 48000))], 48000, 'pcm16'),
);
save(
  'symbols.csv',
  table('Time (s),Symbols', 512, (index) => [
    (index / 8000).toFixed(6),
    index % 4 === 0 ? 4 * Math.sign(noise()) : 0,
  ]),
);
save(
  'two-tones.csv',
  table('Time (s),ADC', 1024, (index) => [
    (index / 1e6).toFixed(6),
    Math.round(70 * tone(0.011, index) + 40 * tone(0.31, index) + 3 * noise()),
  ]),
);

/** A small loudspeaker in a room, as bell curves over octaves: center (Hz), width (octaves), height (dB). */
const RESONANCES = [
  [58, 0.22, 8],
  [135, 0.3, -5],
  [700, 0.6, 3],
  [2600, 0.4, -4.5],
  [7500, 0.25, 5],
];

/** The sound pressure level in dB. @param {number} frequency @returns {number} */
function speakerLevel(frequency) {
  return RESONANCES.reduce(
    (sum, [center, width, height]) =>
      sum + height * Math.exp(-((Math.log2(frequency / center) / width) ** 2) / 2),
    84 - 10 * Math.log10((1 + (32 / frequency) ** 4) * (1 + (frequency / 16000) ** 2)),
  );
}

const frequencies = Array.from({ length: 160 }, (_, index) =>
  Number((20 * 1000 ** (index / 159)).toPrecision(4)),
);
const correction = {
  response: 'parametriceq',
  sampleRate: 48000,
  fitBands: 6,
  minFrequency: 40,
  measurementFrequencies: frequencies,
  measurementDb: frequencies.map((frequency) => Number((speakerLevel(frequency) + 0.6 * noise()).toFixed(2))),
  targetFrequencies: [20, 100, 20000],
  targetDb: [2, 2, -3],
};
const path = join(ROOT, 'resources', 'examples', 'speaker-correction.json');
writeFileSync(
  path,
  await format(JSON.stringify(correction), { ...(await resolveConfig(path)), parser: 'json' }),
);
