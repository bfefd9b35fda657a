import { toIdentifier } from '../../text.ts';

/** The keywords of SystemVerilog (IEEE 1800-2017), which include Verilog's, and those that Icarus Verilog adds. */
const VERILOG = `accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin
bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config
const constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge
else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule
endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect
export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global highz0
highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input inside instance
int integer interconnect interface intersect join join_any join_none large let liblist library local localparam logic
longint macromodule mailbox matches medium modport module nand negedge nettype new nexttime nmos nor noshowcancelled not
notif0 notif1 null or output package packed parameter pmos posedge primitive priority program property protected pull0
pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref
reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until
s_until_with scalared semaphore sequence shortint shortreal showcancelled signed small soft solve specify specparam static
string strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout
time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0
unsigned until until_with untyped use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard
wire with within wone wor wreal xnor xor`;

/** The further keywords of VHDL-2019. */
const VHDL = `abs access after all architecture array assume_guarantee attribute block body buffer bus component
configuration constant disconnect downto elsif entity exit fairness file generic group guarded impure in inertial inherit
is label linkage literal loop map mod next of on open others out port postponed private procedure process range record
register reject rem report restrict_guarantee rol ror select severity shared signal sla sll sra srl subtype then to
transport unaffected units variable view vmode vpkg vprop vunit when`;

/** The ports, and the library names that an entity's own name would hide. */
const USED = `clk rst in_valid in_ready in_data out_valid out_data ieee std work std_logic std_logic_vector boolean true
false resize shift_left shift_right to_signed to_unsigned to_integer rising_edge`;

const RESERVED = new Set(`${VERILOG} ${VHDL} ${USED}`.split(/\s+/));

/** A name that is valid in both languages. Verilog is case-sensitive, so a valid one is kept as it is. */
export function moduleName(name: string): string {
  const identifier = /^[a-z](_?[a-z0-9])*$/i.test(name) ? name : toIdentifier(name);
  return RESERVED.has(identifier.toLowerCase()) ? `${identifier}_filter` : identifier;
}
