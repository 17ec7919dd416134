'type' List = nil, cons(INT List) -- error: `,`
'var' Count: INT

'acton' Reset -- error: `'acton'` is not a keyword
   'Rule' Reset -- error: `'Rule'` is not a keyword
   'rule' Reset: Count := 0 -- error: `<-`

'action' Length(List -> INT)
   'rule' Length(nil -> 0) // empty -- error: illegal comment
   'rule' Length(cons(_, L) -> N + 1): Length(L -> N), print(N) -- error: nothing between them

'action' Show(INT)
   'rule' Show(N): (| gt(N, 0) print(N) | print(0) |) -- error: `||`
   'rule' Show(N): print(N + ) -- error: expected an expression
   'rule' Show(N): print(1.5) -- error: not a token

'root' Show("one") -- error: expected INT, found STRING
