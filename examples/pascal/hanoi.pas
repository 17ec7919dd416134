{ The towers of Hanoi: moves three discs, and writes each move as 10 * from + to. }
program Hanoi;
const discs = 3;
type
  Stack = array [1..discs] of integer;
  Peg = record name, height: integer; held: Stack end;
var left, middle, right: Peg;

procedure Move(count: integer; var source, target, spare: Peg);

  procedure Shift;
  begin
    target.height := target.height + 1;
    target.held[target.height] := source.held[source.height];
    source.height := source.height - 1;
    write(10 * source.name + target.name)
  end;

begin
  if count > 0 then
  begin
    Move(count - 1, source, spare, target);
    Shift;
    Move(count - 1, spare, target, source)
  end
end;

begin
  left.name := 1; middle.name := 2; right.name := 3;
  while left.height < discs do
  begin
    left.height := left.height + 1;
    left.held[left.height] := discs + 1 - left.height
  end;
  Move(discs, left, right, middle)
end.
