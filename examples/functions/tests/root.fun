// Newton's method. The inner function reads `x` through the static link.
fun root(x) =
    fun better(guess, steps) =
        if steps = 0 then guess else better((guess + x / guess) / 2, steps - 1);
    better(1, 20);

print root(6.25);                 // out: 2.5
print 1 - root(0.25) * 3;         // out: -0.5
