// Stands for two memories that start with the same contents, one in each of two designs.
//
// While `differs` stays low, both read the same addresses, and their writes do the same to any word.
// By induction they then hold and give the same data, so the proof may take that to be anything.
module rastergate_pair #(parameter SIZE = 1, WIDTH = 1, ABITS = 1, READS = 1, WRITES = 1) (
    input wire [READS*ABITS-1:0] ours_rd_addr, theirs_rd_addr,
    output wire [READS*WIDTH-1:0] ours_rd_data, theirs_rd_data,
    input wire [WRITES*ABITS-1:0] ours_wr_addr, theirs_wr_addr,
    input wire [WRITES*WIDTH-1:0] ours_wr_data, theirs_wr_data, ours_wr_en, theirs_wr_en,
    input wire [ABITS+WIDTH+READS*WIDTH-1:0] free,
    output wire differs
);
    wire [ABITS-1:0] any_address;
    wire [WIDTH-1:0] any_word;
    wire [READS*WIDTH-1:0] any_data;
    assign {any_address, any_word, any_data} = free;

    // That word after each write port has had its turn.
    wire [(WRITES+1)*WIDTH-1:0] ours, theirs;
    assign ours[0 +: WIDTH] = any_word, theirs[0 +: WIDTH] = any_word;

    genvar port;
    for (port = 0; port < WRITES; port = port + 1) begin : writes
        localparam A = port * ABITS, D = port * WIDTH;
        wire [WIDTH-1:0] ours_bits = ours_wr_addr[A +: ABITS] == any_address ? ours_wr_en[D +: WIDTH] : 0;
        wire [WIDTH-1:0] theirs_bits = theirs_wr_addr[A +: ABITS] == any_address ? theirs_wr_en[D +: WIDTH] : 0;
        assign ours[D+WIDTH +: WIDTH] = ours[D +: WIDTH] & ~ours_bits | ours_wr_data[D +: WIDTH] & ours_bits;
        assign theirs[D+WIDTH +: WIDTH] = theirs[D +: WIDTH] & ~theirs_bits | theirs_wr_data[D +: WIDTH] & theirs_bits;
    end

    // Past the end, each reads its own undefined value.
    for (port = 0; port < READS; port = port + 1) begin : reads
        localparam A = port * ABITS, D = port * WIDTH;
        assign ours_rd_data[D +: WIDTH] = ours_rd_addr[A +: ABITS] < SIZE ? any_data[D +: WIDTH] : {WIDTH{1'bx}};
        assign theirs_rd_data[D +: WIDTH] = theirs_rd_addr[A +: ABITS] < SIZE ? any_data[D +: WIDTH] : {WIDTH{1'bx}};
    end

    assign differs = ours_rd_addr != theirs_rd_addr || ours[WRITES*WIDTH +: WIDTH] != theirs[WRITES*WIDTH +: WIDTH];
endmodule
