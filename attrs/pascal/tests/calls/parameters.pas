program p;
type Pair = record x, y: integer end;
var a, b: Pair;
procedure Change(copy: Pair; var shared: Pair);
begin copy.x := 9; shared.y := copy.x + copy.y end;
begin
  a.x := 1; a.y := 2; b := a;
  CHANGE(a, b);
  write(a.x); write(b.x); write(b.y)  { out: 1 | 1 | 11 }
end.
