program p;
var i: integer;
begin
  i := 1 ?;               { error: is not a token }
  while i < 3 i := 4;     { error: expected `do` }
  i := true;              { error: Type yielded is not compatible with the context }
  write(i                 { error: expected `)` }
end.
