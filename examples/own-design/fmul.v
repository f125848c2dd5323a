// A binary32 multiplier in two pipeline stages, rounding to nearest even.
// RARE plants a fault that one product in 2^45 shows: too rare for any test, but not for a proof.
module fmul #(parameter RARE = 0) (
    input             clk,
    input      [31:0] x,
    input      [31:0] y,
    output reg [31:0] z,
    output reg        invalid,
    output reg        overflow,
    output reg        inexact
);
  // A subnormal has no hidden bit, and the exponent of the smallest normal number.
  function [7:0] exponent_of(input [31:0] number);
    exponent_of = number[30:23] == 0 ? 8'd1 : number[30:23];
  endfunction
  function [23:0] significand_of(input [31:0] number);
    significand_of = {number[30:23] != 0, number[22:0]};
  endfunction

  // Stage 1: multiply, and sort out the special operands.
  wire x_nan = x[30:0] > 31'h7f800000, x_infinite = x[30:0] == 31'h7f800000;
  wire y_nan = y[30:0] > 31'h7f800000, y_infinite = y[30:0] == 31'h7f800000;
  wire no_value = x_infinite && y[30:0] == 0 || y_infinite && x[30:0] == 0;

  reg        [47:0] product;
  reg signed [ 9:0] exponent;  // of the product's top bit, with its bias
  reg               sign, nan, signals, infinite;
  always @(posedge clk) begin
    product  <= significand_of(x) * significand_of(y);
    exponent <= exponent_of(x) + exponent_of(y) - 10'd126;
    sign     <= x[31] ^ y[31];
    nan      <= x_nan || y_nan || no_value;
    signals  <= x_nan && !x[22] || y_nan && !y[22] || no_value;
    infinite <= x_infinite || y_infinite;
  end

  // Stage 2: shift left as far as the exponent allows, or right if that is too small. Then round and pack.
  reg        [47:0] normal, lost;
  reg signed [ 9:0] scale;
  integer           step;
  always @* begin
    {normal, lost, scale} = {product, 48'b0, exponent};
    if (exponent < 1) begin
      {normal, lost} = {product, 48'b0} >> (exponent < -47 ? 48 : 1 - exponent);
      scale = 1;
    end
    for (step = 32; step > 0; step = step / 2)
      if (normal >> (48 - step) == 0 && scale > step) begin
        normal = normal << step;
        scale  = scale - step;
      end
  end

  wire half = normal[23];
  wire more = (normal[22:0] != 0 || lost != 0) && !(RARE && product[44:0] == 45'h08a2_c2af_8b6d);
  // The hidden bit, and any carry out of the rounding, add to the exponent.
  wire [32:0] rounded = {scale - 10'd1, 23'b0} + normal[47:24] + (half && (more || normal[24]));

  always @(posedge clk) begin
    {invalid, overflow, inexact} <= {signals, 2'b00};
    if (nan) z <= 32'h7fc00000;
    else if (infinite) z <= {sign, 31'h7f800000};
    else if (product == 0) z <= {sign, 31'b0};
    else if (rounded >= 33'h7f800000) {z, overflow, inexact} <= {sign, 31'h7f800000, 2'b11};
    else {z, inexact} <= {sign, rounded[30:0], half || more};
  end
endmodule
