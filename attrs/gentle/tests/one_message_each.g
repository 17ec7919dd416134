'type' List = nil, cons(Item, List) -- error: `Item` is not declared

'action' First(List -> INT)
   'rule' First(cons(head(N), _) -> N)

'action' Second(List -> INT)
   'rule' Third(nil -> 0) -- error: stands among those of `Second`
   'rule' Third(cons(_, _) -> N + N) -- error: `N` has no value here

'root'
   Frist(cons(item(1), nil) -> X, pair(Y)) -- error: `Frist` is not declared
   print(X + Y) eq(X, nil) X'Field -> Z
   [| Frist |] -- error: `Frist` is not declared
