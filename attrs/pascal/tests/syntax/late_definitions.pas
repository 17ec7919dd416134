program p;
var flag: integer;
procedure q;
begin
  var flag: Boolean;      { error: in the wrong place }
  flag := true;
  flag := 1               { error: Type yielded is not compatible with the context }
end;
const limit = 3;          { error: in the wrong place }
begin
  flag := limit
end.
