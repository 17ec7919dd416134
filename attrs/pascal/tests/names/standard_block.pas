program p;
const true = 7;  { a comment { nests } here }
var write: integer;
procedure Show;
begin write := true end;
begin Show; if write <> 7 then write := 1 div 0 end.
{ out: }
