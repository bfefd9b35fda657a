import { expect, test } from 'vitest';
import { beside, median, python, report, has, seconds, tapwright } from './measure.ts';

/** SciPy's time without its start-up, and the largest error of its taps. */
function scipyRemez(order, pass, stop) {
  return JSON.parse(
    python(`
import json, time, numpy as np
from scipy import signal
started = time.perf_counter()
taps = signal.remez(${order + 1}, [0, ${pass}, ${stop}, 1], [1, 0], fs=2)
seconds = time.perf_counter() - started
gain = abs(np.fft.rfft(taps, 1 << 22))
f = np.linspace(0, 1, len(gain))
print(json.dumps({"seconds": seconds, "error": max(abs(gain[f <= ${pass}] - 1).max(), gain[f >= ${stop}].max())}))`),
  );
}

test.skipIf(!has('scipy'))('equiripple of order 4000 beside SciPy', async () => {
  const [order, pass, stop] = [4000, 0.1, 0.103];
  const rounds = [];
  for (let round = 0; round < 5; round++) {
    const peer = scipyRemez(order, pass, stop);
    let result;
    const ours = await seconds(
      () =>
        (result = JSON.parse(
          tapwright('design', `firpm(${order}, [0 ${pass} ${stop} 1], [1 1 0 0])`, '--json'),
        )),
    );
    expect(result.report.optimal).toBe(true);
    rounds.push({
      ours,
      peer: peer.seconds,
      ratio: peer.seconds / ours,
      'peer error / ours': peer.error / result.report.error,
    });
  }
  const figures = Object.keys(rounds[0]).map((name) => [name, median(rounds.map((round) => round[name]))]);
  report(`Equiripple, order ${order}`, Object.fromEntries(figures));
});

test.each([
  [
    'ECG band',
    'SampleRate=250,StopbandFrequency1=0.5,PassbandFrequency1=1,PassbandFrequency2=40,StopbandFrequency2=45',
  ],
  [
    '80 dB',
    'StopbandFrequency1=0.2,PassbandFrequency1=0.205,PassbandFrequency2=0.4,StopbandFrequency2=0.405,StopbandAttenuation1=80,StopbandAttenuation2=80,PassbandRipple=0.5',
  ],
])('a minimum-phase bandpass of minimum order beside the linear-phase one: %s', async (name, limits) => {
  const designed = (more) =>
    JSON.parse(tapwright('design', `designfilt('bandpassfir',${limits}${more})`, '--json'));
  let result;
  const times = await beside(
    () => (result = designed(",PhaseConstraint='minimum'")),
    () => designed(''),
  );
  expect(result.report.meetsSpec).toBe(true);
  report(`Minimum phase, ${name}, order ${result.order}`, times);
});
