// Hardlock: LOCKS locks for CORES cores, each handed over round-robin. Hardlock.java models it cycle for cycle.
//
// A core writes its register by raising `en` for one cycle, with bit 0 of the word on `op` (1 acquires, 0 releases) and
// the bits above it on `sel`. The write ends with the first cycle that leaves the core's `blocked` low.
`default_nettype none

module hardlock #(
    parameter CORES = 8,  // At least 2.
    parameter LOCKS = 32  // A power of two, at least 2.
) (
    input  wire                           clock,
    input  wire                           reset,
    input  wire [CORES-1:0]               en,
    input  wire [CORES-1:0]               op,
    input  wire [CORES*$clog2(LOCKS)-1:0] sel,
    output reg  [CORES-1:0]               blocked
);
    localparam SEL = $clog2(LOCKS);
    localparam CORE = $clog2(CORES);

    // The first request at or after `from`, round the ring; `from` if there is none.
    function automatic [CORE-1:0] next(input [CORES-1:0] asking, input [CORE-1:0] from);
        reg [CORES-1:0] onward;
        begin
            onward = asking & ({CORES{1'b1}} << from);
            if (onward == 0) onward = asking;
            next = from;
            for (integer core = CORES - 1; core >= 0; core = core - 1)
                if (onward[core]) next = core[CORE-1:0];
        end
    endfunction

    wire [CORES-1:0] waiting [0:LOCKS-1];

    for (genvar lock = 0; lock < LOCKS; lock = lock + 1) begin : locks
        reg [CORES-1:0] requests;
        reg [CORE-1:0]  current;  // Owns the lock while its request is set.
        reg [CORES-1:0] writing;

        always @*
            for (integer core = 0; core < CORES; core = core + 1)
                writing[core] = en[core] && sel[core*SEL+:SEL] == lock;

        always @(posedge clock) begin
            requests <= reset ? 0 : requests & ~writing | op & writing;
            current <= reset ? 0 : next(requests, current);
        end

        assign waiting[lock] = requests & ~({{CORES - 1{1'b0}}, 1'b1} << current);
    end

    always @* begin
        blocked = 0;
        for (integer lock = 0; lock < LOCKS; lock = lock + 1) blocked = blocked | waiting[lock];
    end
endmodule

`default_nettype wire
