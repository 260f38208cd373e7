// Plays bytes.hex at 10 MHz into a MAX7456 with no video, and then prints one field of its keying pins, a tick at a
// time. A word of 100h ends a select, and one of 200h the list.
module bench;
    reg clk = 0, rst = 1, sclk = 0, cs_n = 1, sdin = 0;
    wire white, black, hsync_n, vsync_n;
    reg [9:0] words [0:8191];
    integer at, place;

    // In picoseconds.
    always #4630 clk = !clk;

    rg_max7456 chip (
        .clk(clk), .rst(rst), .sclk(sclk), .cs_n(cs_n), .sdin(sdin), .video_in(10'd136),
        .sdout(), .sdout_en(), .video_out(), .los(),
        .white(white), .black(black), .hsync_n(hsync_n), .vsync_n(vsync_n)
    );

    initial begin
        $readmemh("bytes.hex", words);
        #100000 rst = 0;
        #30000000;
        for (at = 0; !words[at][9]; at = at + 1) begin
            cs_n = words[at][8];
            if (cs_n) #100000;
            else for (place = 7; place >= 0; place = place - 1) begin
                sdin = words[at][place];
                #50000 sclk = 1;
                #50000 sclk = 0;
            end
        end
        @(negedge vsync_n);
        repeat (311) begin
            @(negedge hsync_n);
            repeat (1720) begin
                repeat (4) @(negedge clk);
                $write("%s", white ? "w" : black ? "b" : ".");
            end
            $write("\n");
        end
        $finish;
    end
endmodule
