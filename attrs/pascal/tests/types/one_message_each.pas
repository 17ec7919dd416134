program p;
type Big = array [1..2000000000] of integer;
var i: integer; b: Boolean;
procedure q(a: Big);     { error: frame too large }
var c: Big; begin end;
begin
  i := 1 and 2;          { error at 8: Type yielded }
  b := not i = 1;        { error at 12: Type yielded }
  b := -b;               { error at 9: Type yielded }
  b := i + 1;            { error at 8: Type yielded }
  read(true)             { error at 8: A variable is required here }
end.
