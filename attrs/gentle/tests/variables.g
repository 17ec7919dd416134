'type' Pair = pair(INT, INT)
'var' Total: INT

'action' Mistakes(Pair -> INT)
   'rule' Mistakes(pair(A, A) -> A) -- error: `A` is already defined
   'rule' Mistakes(_ -> Result) -- error: `Result` has no value here
   'rule' Mistakes(_ -> Total) -- error: `Total` has no value here
   'rule' Mistakes(pair(0, B) -> B) -- error: a pattern cannot hold a number
   'rule' Mistakes(P -> 0): print(N) Mistakes(P -> N) -- error: `N` has no value here
   'rule' Mistakes(pair(A, _) -> B): -- error: `B` may have no value here
      [| gt(A, 0) where(A -> B) |]
   'rule' Mistakes(pair(A, _) -> 0):
      (| gt(A, 0) where(A -> B)
      || where("none" -> B) -- error: `B` has different types in two alternatives
      |)
   'rule' Mistakes(P -> 0):
      (| print(P) || print(0) |) -- error: this alternative cannot fail
      [| Mistakes(P -> N) |] -- error: this alternative cannot fail
      [| where(P -> pair(_, _)) |]

'root' print(9223372036854775808) -- error: integer too large
