-- Subtracts numbers. The grammar is ambiguous, and the parser makes `-` group to the right.

'root' Difference(-> E) Value(E -> N) print(N)

'type' Expr = number(INT), minus(Expr, Expr)

'token' Number(-> INT)

'nonterm' Difference(-> Expr)
   'rule' Difference(-> number(N)): Number(-> N)
   'rule' Difference(-> minus(A, B)): Difference(-> A) "-" Difference(-> B)

'action' Value(Expr -> INT)
   'rule' Value(number(N) -> N)
   'rule' Value(minus(A, B) -> X - Y): Value(A -> X) Value(B -> Y)
