program p;
procedure Sum(n: integer; var total: integer);
  procedure Add; begin total := total + n end;
begin
  if n > 0 then begin Sum(n - 1, total); Add end
end;
procedure Main;
var total: integer;
begin Sum(100, total); write(total) end;
begin Main; Main end.  { out: 5050 | 5050 }
