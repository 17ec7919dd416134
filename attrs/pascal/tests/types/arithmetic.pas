program p;
type Table = array [false..true] of integer;
var t: Table; i: integer;
begin
  read(i);  { in: -7 }
  write(i div 2); write(i mod 2); write(-i mod 4);  { out: -3 | -1 | 3 }
  t[true] := 5;
  write(t[not (i > 0) or false and false]);  { out: 5 }
  if (i > 0) and (1 div 0 = 1) then  { run-time error: zero }
end.
