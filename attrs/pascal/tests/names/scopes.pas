program p;
const early = late;   { error: identifier not defined }
      late = 1;
      self = self;    { error: identifier not defined }
var twice: integer;   { error: identifier is multiply defined }
    TWICE: Boolean;   { error: identifier is multiply defined }
begin
  twice := 1;
  p := 2              { error: identifier not defined }
end.
