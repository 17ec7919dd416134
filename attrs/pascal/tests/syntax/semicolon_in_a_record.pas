program p;
type Pair = record x, y: integer; end;  { error at 33: unexpected `;` before `end` }
begin end.
