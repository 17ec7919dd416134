fun even(n) = if n = 0 then 1 else odd(n - 1);
fun odd(n) = if n <= 0 then 0 else even(n - 1);
fun inverse(x) = 1 / x;           // run-time error: division by zero

print even(10);                   // out: 1.0
print inverse(odd(10));
