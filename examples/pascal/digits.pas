{ Reads a number and writes the sum of its digits. }
program Digits;
var n, sum: integer;
begin
  read(n);
  sum := 0;
  while n <> 0 do
  begin
    sum := sum + n mod 10;
    n := n div 10
  end;
  write(sum)
end.
