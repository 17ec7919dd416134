program p;
var n: integer;
function twice(k: integer): integer;   { error: no functions }
begin
  twice := k + k;
  k := true                            { error: Type yielded is not compatible with the context }
end;
begin
  for i := 1 to 3 do                   { error: no `for` loop }
    repeat                             { error: no `repeat` loop }
      n := twice(i);
      n := missing                     { error: identifier not defined }
    until n > 9
end.
