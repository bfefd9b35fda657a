import { wrapItems } from '../text.ts';
import type { Hardware } from './module.ts';
import type { TestVectors } from './test-vectors.ts';
import { verilogNumber } from './languages/verilog.ts';

function filled(array: string, values: bigint[]): string {
  const assignments = values.map((value, index) => `${array}[${index}] = ${verilogNumber(value)};`);
  return `    ${wrapItems(assignments, ' ').join('\n    ')}`;
}

export function printVerilogTestbench(
  { report, drainClocks }: Hardware,
  { stimulus, expected }: TestVectors,
): string {
  const { module, inputBits, outputBits, latency, clocksPerSample } = report;
  return `module ${module}_tb;
  localparam INPUTS = ${stimulus.length}, OUTPUTS = ${expected.length};
  localparam LATENCY = ${latency}, CLOCKS_PER_SAMPLE = ${clocksPerSample}, DRAIN_CLOCKS = ${drainClocks};

  reg clk = 0, rst = 1, in_valid = 0;
  wire in_ready, out_valid;
  reg signed [${inputBits - 1}:0] in_data, stimulus [0:INPUTS - 1];
  wire signed [${outputBits - 1}:0] out_data;
  reg signed [${outputBits - 1}:0] expected [0:OUTPUTS - 1];

  ${module} dut (
    .clk(clk), .rst(rst), .in_valid(in_valid), .in_ready(in_ready), .in_data(in_data),
    .out_valid(out_valid), .out_data(out_data)
  );

  // Resets the filter for one clock and sends it \`count\` samples. A run that sends fewer than all ends at once.
  task run(input integer count, input pauses);
    integer sent, received, clock, idle, gap, seed;
    begin
      rst = 1;
      #5 clk = 1;
      #5 clk = 0;
      rst = 0;
      sent = 0; received = 0; clock = 0; idle = CLOCKS_PER_SAMPLE; gap = 0; seed = 1;
      while (sent < count || (count == INPUTS && idle <= DRAIN_CLOCKS)) begin
        in_valid = sent < count && idle >= gap;
        in_data = in_valid ? stimulus[sent] : ${inputBits}'bx;
        #5;
        if (in_ready !== (idle >= CLOCKS_PER_SAMPLE)) $fatal(1, "FAIL: in_ready is wrong at input %0d", sent);
        if (out_valid !== 1'b0) begin
          if (out_valid !== 1'b1 || received == OUTPUTS) $fatal(1, "FAIL: out_valid is wrong at output %0d", received);
          if (received == 0 && clock != LATENCY) $fatal(1, "FAIL: the latency is %0d clocks", clock);
          if (out_data !== expected[received])
            $fatal(1, "FAIL: output %0d is %0d, not %0d", received, out_data, expected[received]);
          received = received + 1;
        end
        if (in_valid && in_ready) begin
          sent = sent + 1;
          idle = 0;
          seed = (75 * seed + 74) % 65537;
          if (pauses) gap = seed % (2 * CLOCKS_PER_SAMPLE + 2);
        end
        idle = idle + 1;
        clock = clock + 1;
        clk = 1;
        #5 clk = 0;
      end
      if (count == INPUTS && received != OUTPUTS) $fatal(1, "FAIL: %0d outputs, not %0d", received, OUTPUTS);
    end
  endtask

  initial begin
${filled('stimulus', stimulus)}
${filled('expected', expected)}
    run(INPUTS / 2, 0);
    run(INPUTS, 0);
    run(INPUTS, 1);
    $display("PASS");
    $finish;
  end
endmodule
`;
}
