'module' grammar
'export'
   Sum -- error: `Sum` cannot be exported
   Product -- error: this module does not declare it

'token' Number(-> INT)
'token' Ident
   'rule' Ident: -- error: a token cannot have rules
'nonterm' Empty -- error: `Empty` has no rules
'nonterm' Scaled(INT -> INT) -- error: a nonterminal cannot have inputs
   'rule' Scaled(-> 1):

'nonterm' Sum(-> INT)
   'rule' Sum(-> 0): "" -- error: a token cannot be empty
   'rule' Sum(-> A + B): Number(-> A) print(A) "+" Number(-> B) -- error: must come before
   'rule' Sum(-> 0): [| "+" eq(1, 1) |] -- error: must come before

'action' Read 'rule' Read: Ident -- error: an action cannot read the input

'root' Sum(-> N) print(N) @(-> P) -- error: must come before
