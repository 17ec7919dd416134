-- A compiler for Tiny, the language of `examples/tiny`, to be read beside its attribute grammar.
--
--    minilax-ag gentle tiny.g ../../tiny/tests/countdown.tiny | minilax-ag run --lang icode -

'module' tiny
'use' tree, translate

'root' Statements(-> Main) Translate(Main)

-- The concrete syntax, and how it builds the tree: `tiny.pest` and `language.ag`.

'token' Name(-> IDENT)
'token' Number(-> INT)

'nonterm' Statements(-> Block)
   'rule' Statements(-> nil):
   'rule' Statements(-> block(S, Rest)): Statement(-> S) Statements(-> Rest)

'nonterm' Body(-> Block)
   'rule' Body(-> B): "{" Statements(-> B) "}"

'nonterm' Statement(-> Stat)
   'rule' Statement(-> var(N, T, E)):
      "var" Mention(-> N) ":" TypeName(-> T) "=" Expression(-> E) ";"
   'rule' Statement(-> assign(N, E, P)): Mention(-> N) "=" @(-> P) Relation(-> E) ";"
   'rule' Statement(-> read(N)): "read" Mention(-> N) ";"
   'rule' Statement(-> write(E)): "print" Relation(-> E) ";"
   'rule' Statement(-> if(C, Then, nil)): "if" Expression(-> C) Body(-> Then)
   'rule' Statement(-> if(C, Then, Else)):
      "if" Expression(-> C) Body(-> Then) "else" Body(-> Else)
   'rule' Statement(-> while(C, B)): "while" Expression(-> C) Body(-> B)

'nonterm' TypeName(-> Type)
   'rule' TypeName(-> int): "int"
   'rule' TypeName(-> bool): "bool"

'nonterm' Mention(-> Word)
   'rule' Mention(-> word(I, P)): Name(-> I) @(-> P)

'nonterm' Expression(-> Value)
   'rule' Expression(-> value(E, P)): Relation(-> E) @(-> P)

-- Each level of precedence has a nonterminal.

'nonterm' Relation(-> Expr)
   'rule' Relation(-> E): Sum(-> E)
   'rule' Relation(-> binary(O, bool, L, R, P)): Relation(-> L) Comparing(-> O) @(-> P) Sum(-> R)

'nonterm' Sum(-> Expr)
   'rule' Sum(-> E): Product(-> E)
   'rule' Sum(-> binary(O, int, L, R, P)): Sum(-> L) Adding(-> O) @(-> P) Product(-> R)

'nonterm' Product(-> Expr)
   'rule' Product(-> E): Operand(-> E)
   'rule' Product(-> binary(O, int, L, R, P)):
      Product(-> L) Multiplying(-> O) @(-> P) Operand(-> R)

'nonterm' Operand(-> Expr)
   'rule' Operand(-> negation(E, P)): "-" @(-> P) Operand(-> E)
   'rule' Operand(-> constant(int, N)): Number(-> N)
   'rule' Operand(-> constant(bool, 1)): "true"
   'rule' Operand(-> constant(bool, 0)): "false"
   'rule' Operand(-> name(N)): Mention(-> N)
   'rule' Operand(-> E): "(" Relation(-> E) ")"

-- An operator is kept as the machine spells it.

'nonterm' Comparing(-> STRING)
   'rule' Comparing(-> "="): "=="
   'rule' Comparing(-> "<>"): "!="
   'rule' Comparing(-> "<"): "<"
   'rule' Comparing(-> "<="): "<="
   'rule' Comparing(-> ">"): ">"
   'rule' Comparing(-> ">="): ">="

'nonterm' Adding(-> STRING)
   'rule' Adding(-> "+"): "+"
   'rule' Adding(-> "-"): "-"

'nonterm' Multiplying(-> STRING)
   'rule' Multiplying(-> "*"): "*"
   'rule' Multiplying(-> "/"): "/"
   'rule' Multiplying(-> "mod"): "%"
