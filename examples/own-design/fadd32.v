// A combinational binary32 adder and subtracter, with the five rounding modes and the flags of IEEE 754.
// Prove it with: fpusim prove fadd32.toml
module fadd32 (
    input             subtract,
    input      [ 2:0] mode,
    input      [31:0] x,
    input      [31:0] y,
    output reg [31:0] z,
    output reg        invalid,
    output reg        overflow,
    output reg        inexact
);
  localparam NEAREST_EVEN = 0, TOWARD_ZERO = 1, DOWN = 2, UP = 3, NEAREST_AWAY = 4;

  // Order the operands by size. A NaN is larger than any number.
  wire [31:0] addend = {y[31] ^ subtract, y[30:0]};
  wire        swap = y[30:0] > x[30:0];
  wire [31:0] larger = swap ? addend : x;
  wire [31:0] smaller = swap ? x : addend;
  wire        sign = larger[31];
  wire        opposite = larger[31] != smaller[31];
  wire        cancels = opposite && larger[30:0] == smaller[30:0];

  // A subnormal has no hidden bit, and the exponent of the smallest normal number.
  function [7:0] exponent_of(input [31:0] number);
    exponent_of = number[30:23] == 0 ? 8'd1 : number[30:23];
  endfunction
  // Below the significand are the guard, round and sticky bits.
  function [26:0] significand_of(input [31:0] number);
    significand_of = {number[30:23] != 0, number[22:0], 3'b000};
  endfunction
  function is_signaling(input [31:0] number);
    is_signaling = &number[30:23] && !number[22] && |number[21:0];
  endfunction

  wire [ 7:0] distance = exponent_of(larger) - exponent_of(smaller);
  wire [57:0] shifted = {significand_of(smaller), 31'b0} >> (distance > 31 ? 5'd31 : distance[4:0]);
  wire [26:0] aligned = {shifted[57:32], |shifted[31:0]};
  wire [27:0] sum = opposite ? significand_of(larger) - aligned : significand_of(larger) + aligned;

  // Normalize, but no further than to the exponent of the subnormals.
  reg [26:0] normal;
  reg [ 7:0] scale;
  integer    step;
  always @* begin
    normal = sum[27] ? {sum[27:2], |sum[1:0]} : sum[26:0];
    scale  = exponent_of(larger) + sum[27];
    for (step = 16; step > 0; step = step / 2)
      if (normal >> (27 - step) == 0 && scale > step) begin
        normal = normal << step;
        scale  = scale - step;
      end
  end

  wire lost = |normal[2:0];
  wire outward = mode == (sign ? DOWN : UP);
  wire to_nearest = mode == NEAREST_EVEN || mode == NEAREST_AWAY;
  wire round_up = to_nearest ? normal[2] && (mode == NEAREST_AWAY || normal[3] || |normal[1:0]) : outward && lost;
  // The hidden bit, and any carry out of the rounding, add to the exponent.
  wire [31:0] rounded = {scale - 8'd1, 23'b0} + normal[26:3] + round_up;

  always @* begin
    {invalid, overflow, inexact} = 3'b000;
    if (&larger[30:23]) begin
      z       = |larger[22:0] || cancels ? 32'h7fc00000 : larger;
      invalid = is_signaling(x) || is_signaling(y) || cancels && larger[22:0] == 0;
    end else if (cancels) z = {mode == DOWN, 31'b0};
    else if (rounded >= 32'h7f800000) {z, overflow, inexact} = {sign, to_nearest || outward ? 31'h7f800000 : 31'h7f7fffff, 2'b11};
    else {z, inexact} = {sign, rounded[30:0], lost};
  end
endmodule
