fun square(x) = x * x;
fun first(a, a) = 1;              // error: defined twice

print sqare(2);                   // error: not defined
print square(1, 2);               // error: cannot be called
print square;                     // error: must be called
