// Bit-true filtering beside the exported C, in processor time, on samples in memory.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Workspace } from '../../src-main/kernels/workspace.ts';
import { ellip, fir1 } from '../../src-main/library/design.ts';
import { exportFilter } from '../../src-main/library/export.ts';
import { toResult } from '../../src-main/library/filter-value.ts';
import { planSimulation } from '../../src-main/signal/run/simulation.ts';
import { useScratchFolder } from '../support/scratch.ts';
import { median, report, run } from './measure.ts';

const at = useScratchFolder();
const [FRAMES, BLOCKS] = [1 << 15, 100];
const FILTERS = { '4 sections': { sos: ellip(8, 0.5, 60, 0.2).sos }, '101 taps': fir1(100, 0.3) };
const TYPES = { float32: ['float', 1], q15: ['int16_t', 2 ** 15], q31: ['int32_t', 2 ** 31] };

/** Nanoseconds a sample, and the sum of the last block. */
function simulated(simulation, input) {
  return Workspace.duringSync((workspace) => {
    const series = simulation.start(workspace, { channels: 1, frames: FRAMES, blockFrames: FRAMES });
    const planes = workspace.planes(1, FRAMES);
    const started = process.cpuUsage();
    for (let block = 0; block < BLOCKS; block++) {
      planes[0].set(input);
      series.process(planes, planes);
    }
    const { user, system } = process.cpuUsage(started);
    return [(1e3 * (user + system)) / (FRAMES * BLOCKS), planes[0].reduce((sum, value) => sum + value)];
  });
}

test
  .skipIf(spawnSync('cc', ['--version']).status !== 0)
  .each(Object.keys(FILTERS).flatMap((name) => Object.keys(TYPES).map((precision) => [name, precision])))(
  '%s in %s',
  (name, precision) => {
    const [type, fullScale] = TYPES[precision];
    const input = Float64Array.from(
      { length: FRAMES },
      (_, n) => (((n * n) % 32749) - 16374) * (fullScale / 2 ** 15),
    );
    fs.writeFileSync(
      at('main.c'),
      `${exportFilter(FILTERS[name], { format: 'c', precision, name: 'f' }).content}
    #include <stdio.h>
    #include <time.h>
    static ${type} x[] = {${input}}, y[${FRAMES}];
    int main(void) {
      static f_state state;
      double sum = 0;
      const clock_t started = clock();
      for (int block = 0; block < ${BLOCKS}; block++) f_process(&state, x, y, ${FRAMES});
      const double seconds = (double)(clock() - started) / CLOCKS_PER_SEC;
      for (int n = 0; n < ${FRAMES}; n++) sum += y[n];
      printf("%g %.17g", 1e9 * seconds / ${FRAMES * BLOCKS}, sum);
    }\n`,
    );
    run('cc', '-O2', '-ffp-contract=off', at('main.c'), '-o', at('main'));
    const { simulation } = planSimulation([toResult(FILTERS[name])], { precision, fullScale });
    const rounds = Array.from({ length: 3 }, () => ({
      peer: run(at('main')).split(' ').map(Number),
      ours: simulated(simulation, input),
    }));
    report(`${name} in ${precision}`, {
      'ns a sample': median(rounds.map(({ ours }) => ours[0])),
      'in C': median(rounds.map(({ peer }) => peer[0])),
      'times as fast': median(rounds.map(({ ours, peer }) => peer[0] / ours[0])),
    });
    expect(rounds[0].ours[1]).toBe(rounds[0].peer[1]);
  },
);
