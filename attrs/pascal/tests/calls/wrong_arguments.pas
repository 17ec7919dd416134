program p;
const c = 1;
var i: integer;
procedure q(var v: integer); begin end;
begin
  q;         { error: Number of arguments differs from number of parameters }
  q(c);      { error: A variable is required here }
  q(i + 1);  { error: A variable is required here }
  i(1);      { error: Procedure name required here }
  write(i = 1)  { error: Type yielded is not compatible with the context }
end.
