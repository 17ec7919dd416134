'type' Tree = leaf(INT), pair(Tree, Tree)
'var' Limit: INT

'choice' Weigh(INT) 'rule' Weigh(N) -- error: must be a term
'choice' Cover(Tree, INT)
   'rule' Cover(leaf(N), M): lt(N, M) -- error: may test only parts of the first argument
   'rule' Cover(leaf(N), M): lt(N + 1, 9) -- error: may test only parts of the first argument
   'rule' Cover(pair(A, B), M): Cover(pair(B, A), M) -- error: may hand on only
   'rule' Cover(pair(A, B), M): where(A -> C) Cover(C, M) -- error: may hand on only
   'rule' Cover(T, M): Limit <- M -- error: a choice rule may hold only calls
   'rule' Cover(T: pair(A, _), M): eq(T, A) Cover(A, M + 1) $ 2

'sweep' Typed(Tree) 'rule' Typed(leaf(_)) -- error: not the parameters of a sweep
'sweep' Mixed(ANY, INT -> Tree) 'rule' Mixed(T: leaf(_), _ -> T) -- error: not the parameters
'sweep' Visit(ANY)
   'rule' Visit(T) -- error: must name a functor

'root' Visit(1) -- error: a sweep needs a term, and this is INT
