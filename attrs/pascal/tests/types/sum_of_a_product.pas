program p;
var i: integer;
begin
  i := 4611686018427387904;
  write(1 * i + 1);  { out: 4611686018427387905 }
  write(i + i * 1)   { run-time error at 11: overflow }
end.
