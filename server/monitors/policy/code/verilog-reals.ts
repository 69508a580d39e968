// Verilog's own reals can't be synthesised, so a real is the 64 bits of an IEEE 754 double, and these work on those.

export const REAL_FUNCTIONS = `// The nearest double, with ties to even.
function [63:0] real_of_whole(input signed [64:0] value);
	reg [63:0] digits;
	reg [10:0] exponent;
	integer step;
	begin
		digits = value < 0 ? -value : value;
		exponent = 11'd1086;
		for (step = 32; step > 0; step = step / 2)
			if ((digits >> (64 - step)) == 64'd0) begin
				digits = digits << step;
				exponent = exponent - step;
			end
		if (value == 0)
			real_of_whole = 64'd0;
		else
			real_of_whole = {value[64], exponent, digits[62:11]} + {63'd0, digits[10] && (digits[11] || digits[9:0] != 0)};
	end
endfunction

function [63:0] real_of_float(input [31:0] bits);
	begin
		if (bits[30:23] == 8'd255)
			real_of_float = {bits[31], 11'd2047, bits[22:0], 29'd0};
		else if (bits[30:23] != 8'd0)
			real_of_float = {bits[31], {3'd0, bits[30:23]} + 11'd896, bits[22:0], 29'd0};
		else if (bits[22:0] != 23'd0)
			real_of_float = (real_of_whole({42'd0, bits[22:0]}) - {12'd149, 52'd0}) | {bits[31], 63'd0};
		else
			real_of_float = {bits[31], 63'd0};
	end
endfunction

// The nearest float, with ties to even.
function [31:0] float_of_real(input [63:0] bits);
	reg [79:0] digits;
	reg [7:0] exponent;
	begin
		digits = {1'b1, bits[51:0], 27'd0};
		exponent = bits[62:52] - 11'd896;
		if (bits[62:52] < 11'd897) begin
			digits = bits[62:52] < 11'd870 ? 80'd0 : digits >> (11'd897 - bits[62:52]);
			exponent = 8'd0;
		end
		if (bits[62:52] > 11'd1150)
			float_of_real = {bits[63], 8'd255, bits[62:52] == 11'd2047 && bits[51:0] != 52'd0, 22'd0};
		else
			float_of_real = {bits[63], exponent, digits[78:56]} + {31'd0, digits[55] && (digits[56] || digits[54:0] != 0)};
	end
endfunction

// Whole numbers in the order of the doubles.
function signed [63:0] rank_of_real(input [63:0] bits);
	rank_of_real = bits[63] ? -{1'b0, bits[62:0]} : bits;
endfunction
`;

/** A function that compares two reals. Only `!=` holds of a NaN. */
export const realComparison = (name: string, sign: string): string[] => [
  `function ${name}(input [63:0] a, input [63:0] b);`,
  `\t${name} = a[62:0] > {11'd2047, 52'd0} || b[62:0] > {11'd2047, 52'd0} ? 1'b${+(sign === '!=')} : rank_of_real(a) ${sign} rank_of_real(b);`,
  'endfunction',
  '',
];
