import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadFilterPlan } from '../../../src-main/signal/run/load-plan.ts';
import { readScriptText } from '../../../src-main/sources/script.ts';
import { UNWATCHED } from '../../../src-shared/protocol/task.ts';
import { printPython } from '../../../src-shared/spec/call/print-python.ts';
import { readCall } from '../../../src-shared/spec/call/read.ts';
import { LANGUAGES } from '../../../src-shared/spec/script/languages.ts';

const designsOf = async (text, options = {}) => (await readScriptText(text, options)).designs;

test.each([
  ["fs = 100; load('a.mat'); butter(2, 10/fs)", ['fs']],
  ["cfg = {'fc': 0.1}\ntweak(cfg)\nb, a = signal.butter(2, cfg['fc'])", ["cfg['fc']"]],
  ['def f(x, fs, n=2):\n  return signal.butter(n, 10, fs=fs)', ['fs']],
])('%j asks for %j', async (text, unknowns) => {
  expect((await designsOf(text)).map((design) => design.unknowns)).toEqual([unknowns]);
});

test.each([
  [{}, ['script-zero-phase']],
  [{ zeroPhase: true }, []],
])('a script with filtfilt, run with %j, warns of %j', async (options, codes) => {
  const { plan } = await loadFilterPlan(['b = [0.5 0.5];\ny = filtfilt(b, 1, x);'], options, UNWATCHED);
  expect(plan.warnings.map(({ code }) => code)).toEqual(codes);
});

test('a mutated script gives designs or a located error', async () => {
  const sound = [
    'def f(x, n=3):\n  b, a = signal.butter(n, [.1, .2], "bp")\n  return filtfilt(b, a, x)\n',
    "w = [1 2 3]; if w(end) > 2, b = ones(1,3)/3; end\ny = filter(b, 1, x');",
    'f <- function(n) butter(n, c(.1, .2))\nfor (k in 1:2) f(k)',
  ];
  const property = fc.asyncProperty(
    fc.constantFrom(...sound),
    fc.nat(80),
    fc.nat(4),
    fc.constantFrom('', 'end', ...'()[]{},;:\'"=*.\n 0'),
    async (text, at, cut, piece) => {
      const { designs, errors } = await readScriptText(text.slice(0, at) + piece + text.slice(at + cut), {});
      expect(designs[0]?.line ?? errors[0].place.line).toBeGreaterThan(0);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test.each(["cheby1(3, 1, [0.2 0.4], 'stop')", "fir1(30, 0.3, 'high', kaiser(31, 5))"])(
  '%s reads back from Python',
  async (call) => {
    expect((await designsOf(printPython(readCall(call))))[0].spec).toEqual(readCall(call));
  },
);

test('the function list is that of the tables', async () => {
  const sections = Object.entries({ 'MATLAB and Octave': 'octave', Python: 'python', R: 'r' }).map(
    ([title, name]) => {
      const { libraries } = LANGUAGES[name];
      const names = (own, isRefused) =>
        [
          ...new Set(
            libraries
              .filter((library) => library.title === own)
              .flatMap(({ functions }) =>
                Object.keys(functions).filter((key) => Boolean(functions[key].isRefused) === isRefused),
              ),
          ),
        ]
          .sort()
          .map((key) => `\`${key}\``)
          .join(', ');
      const lines = [...new Set(libraries.map((library) => library.title))].map(
        (own) =>
          `- **${own}:** ${names(own, false)}.${names(own, true) && ` Refused by name: ${names(own, true)}.`}`,
      );
      return `## ${title}\n\n${lines.join('\n')}\n`;
    },
  );
  await expect(`# Functions in scripts\n\n${sections.join('\n')}`).toMatchFileSnapshot(
    '../../../docs/script-functions.md',
  );
});
