program p;
const one = 1;
type A = array [1..2] of integer;
     B = array [1..2] of integer;
     C = array [2..1] of integer;      { error: Lower bound may not exceed upper bound }
     D = array [1..true] of integer;   { error: Bounds must be of the same type }
     E = array [1..2] of one;          { error: Must be a type name }
     R = record f: integer end;
var x: A; y: B; z: R; i: integer;
begin
  x := y;          { error: Type yielded is not compatible with the context }
  i[1] := 1;       { error: Indexed variable must be of array type }
  z.g := 1;        { error: identifier not defined }
  one := 2;        { error: A variable is required here }
  i := A;          { error: Constant, variable or parameter name required }
  if x = x then    { error: Type yielded is not compatible with the context }
end.
