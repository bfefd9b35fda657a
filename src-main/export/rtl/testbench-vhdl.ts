import type { Hardware } from './module.ts';
import type { TestVectors } from './test-vectors.ts';
import { aggregate, bitString, VHDL_LIBRARIES } from './languages/vhdl.ts';

/** VHDL-93 has only whole hexadecimal digits, so the words may be wider than the port. */
function table(name: string, values: bigint[], bits: number): string {
  const type = `${name.toLowerCase()}_array`;
  return `  type ${type} is array (0 to ${values.length - 1}) of signed(${4 * Math.ceil(bits / 4) - 1} downto 0);
  constant ${name} : ${type} := (
${aggregate(
  values.map((value) => bitString(value, bits)),
  '    ',
)}
  );`;
}

export function printVhdlTestbench(
  { report, drainClocks }: Hardware,
  { stimulus, expected }: TestVectors,
): string {
  const { module, inputBits, outputBits, latency, clocksPerSample } = report;
  const wrongValue =
    outputBits < 32
      ? `" is " & integer'image(to_integer(signed(out_data)))
              & ", not " & integer'image(to_integer(EXPECTED(received)))`
      : '" is wrong"';
  return `${VHDL_LIBRARIES}

entity ${module}_tb is
end entity;

architecture test of ${module}_tb is
  constant LATENCY : natural := ${latency};
  constant CLOCKS_PER_SAMPLE : natural := ${clocksPerSample};
  constant DRAIN_CLOCKS : natural := ${drainClocks};
${table('STIMULUS', stimulus, inputBits)}
${table('EXPECTED', expected, outputBits)}

  signal clk, rst, in_valid, in_ready, out_valid : std_logic := '0';
  signal in_data : std_logic_vector(${inputBits - 1} downto 0);
  signal out_data : std_logic_vector(${outputBits - 1} downto 0);
begin
  dut : entity work.${module} port map (
    clk => clk, rst => rst, in_valid => in_valid, in_ready => in_ready, in_data => in_data,
    out_valid => out_valid, out_data => out_data
  );

  process
    -- Resets the filter for one clock and sends it \`count\` samples. A run that sends fewer than all ends at once.
    procedure run(count : natural; pauses : boolean) is
      variable sent, received, clock, gap : natural := 0;
      variable idle : natural := CLOCKS_PER_SAMPLE;
      variable seed : natural := 1;
    begin
      rst <= '1';
      wait for 5 ns;
      clk <= '1';
      wait for 5 ns;
      clk <= '0';
      rst <= '0';
      while sent < count or (count = STIMULUS'length and idle <= DRAIN_CLOCKS) loop
        if sent < count and idle >= gap then
          in_valid <= '1';
          in_data <= std_logic_vector(resize(STIMULUS(sent), in_data'length));
        else
          in_valid <= '0';
          in_data <= (others => 'X');
        end if;
        wait for 5 ns;
        assert (in_ready = '1') = (idle >= CLOCKS_PER_SAMPLE)
          report "FAIL: in_ready is wrong at input " & integer'image(sent) severity failure;
        if out_valid /= '0' then
          assert out_valid = '1' and received < EXPECTED'length
            report "FAIL: out_valid is wrong at output " & integer'image(received) severity failure;
          assert received > 0 or clock = LATENCY
            report "FAIL: the latency is " & integer'image(clock) & " clocks" severity failure;
          assert signed(out_data) = EXPECTED(received)
            report "FAIL: output " & integer'image(received) & ${wrongValue} severity failure;
          received := received + 1;
        end if;
        if in_valid = '1' and in_ready = '1' then
          sent := sent + 1;
          idle := 0;
          seed := (75 * seed + 74) mod 65537;
          if pauses then
            gap := seed mod (2 * CLOCKS_PER_SAMPLE + 2);
          end if;
        end if;
        idle := idle + 1;
        clock := clock + 1;
        clk <= '1';
        wait for 5 ns;
        clk <= '0';
      end loop;
      assert count < STIMULUS'length or received = EXPECTED'length
        report "FAIL: only " & integer'image(received) & " outputs" severity failure;
    end procedure;
  begin
    run(STIMULUS'length / 2, false);
    run(STIMULUS'length, false);
    run(STIMULUS'length, true);
    report "PASS";
    wait;
  end process;
end architecture;
`;
}
