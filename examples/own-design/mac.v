// z = acc + x0*y0 + ... + x3*y3, with binary16 factors and a binary32 sum, one cycle later.
// Every term is cut ALIGN bits below the greatest exponent, and the sum is truncated.
// With 23 bits that is how a V100 adds.
module mac #(
    parameter ALIGN = 23
) (
    input             clk,
    input      [63:0] x,    // x0 is lowest
    input      [63:0] y,
    input      [31:0] acc,
    output reg [31:0] z
);
  localparam TERM = ALIGN + 2;  // a product's significand is below 4
  localparam SUM = TERM + 3;  // five terms

  // The five terms, of which acc is the last. Exponents have binary32's bias, and are 0 for a zero.
  wire [4:0] negative, infinite, nan;
  wire [5*8-1:0] exponents;
  wire [5*TERM-1:0] significands;

  genvar g;
  for (g = 0; g < 4; g = g + 1) begin : product
    wire [15:0] a = x[16*g+:16], b = y[16*g+:16];
    wire a_normal = |a[14:10], b_normal = |b[14:10];
    wire a_special = &a[14:10], b_special = &b[14:10];
    wire [21:0] digits = {a_normal, a[9:0]} * {b_normal, b[9:0]};
    wire [7:0] exponent = (a_normal ? a[14:10] : 8'd1) + (b_normal ? b[14:10] : 8'd1) + 8'd97;
    assign negative[g] = a[15] ^ b[15];
    assign infinite[g] = a_special | b_special;
    assign nan[g] = a_special & |a[9:0] | b_special & |b[9:0] | infinite[g] & ~|digits;
    assign exponents[8*g+:8] = |digits ? exponent : 8'd0;
    assign significands[TERM*g+:TERM] = {digits, {(ALIGN - 20) {1'b0}}};
  end

  wire acc_normal = |acc[30:23];
  assign negative[4] = acc[31];
  assign infinite[4] = &acc[30:23];
  assign nan[4] = infinite[4] & |acc[22:0];
  assign exponents[8*4+:8] = acc_normal ? acc[30:23] : {7'd0, |acc[22:0]};
  assign significands[TERM*4+:TERM] = {1'b0, acc_normal, acc[22:0]} << (ALIGN - 23);

  reg [7:0] greatest;
  reg [SUM:0] term, total;
  reg [SUM-1:0] magnitude;
  reg [8:0] field;
  integer i;
  always @* begin
    greatest = 0;
    for (i = 0; i < 5; i = i + 1) if (exponents[8*i+:8] > greatest) greatest = exponents[8*i+:8];

    total = 0;
    for (i = 0; i < 5; i = i + 1) begin
      term  = significands[TERM*i+:TERM] >> (greatest - exponents[8*i+:8]);
      total = negative[i] ? total - term : total + term;
    end

    // Normalize, but no further than to a subnormal number. No product is large enough to make the sum overflow.
    magnitude = total[SUM] ? -total : total;
    field = greatest + (SUM - 1 - ALIGN);
    for (i = 16; i > 0; i = i / 2)
      if (magnitude >> (SUM - i) == 0 && field > i) begin
        magnitude = magnitude << i;
        field = field - i;
      end
  end

  wire above = |(infinite & ~negative), below = |(infinite & negative);
  always @(posedge clk)
    if (|nan || above && below) z <= 32'h7fc00000;
    else if (above || below) z <= {below, 8'hff, 23'd0};
    else if (total == 0) z <= {&negative, 31'd0};
    else z <= {total[SUM], magnitude[SUM-1] ? field[7:0] : 8'd0, magnitude[SUM-2-:23]};
endmodule
