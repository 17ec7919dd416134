-- Chooses the cheapest instructions for assignments, on a machine with registers and two
-- addressing modes. It has a predicate of each category.

'root' Statements(-> All) Translate(All)

'type' Block = done, before(Block, Variable: IDENT, Expr)
'type' Expr
   constant(INT)
   variable(IDENT)
   fetch(Expr)
   plus(Expr, Expr)
   times(Expr, Expr)

-- Syntax

'token' Ident(-> IDENT)
'token' Number(-> INT)

'nonterm' Statements(-> Block)
   'rule' Statements(-> done):
   'rule' Statements(-> before(B, V, E)): Statements(-> B) Ident(-> V) "=" Sum(-> E) ";"

'nonterm' Sum(-> Expr)
   'rule' Sum(-> E): Product(-> E)
   'rule' Sum(-> plus(A, B)): Sum(-> A) "+" Product(-> B)

'nonterm' Product(-> Expr)
   'rule' Product(-> E): Factor(-> E)
   'rule' Product(-> times(A, B)): Product(-> A) "*" Factor(-> B)

'nonterm' Factor(-> Expr)
   'rule' Factor(-> constant(N)): Number(-> N)
   'rule' Factor(-> variable(V)): Ident(-> V)
   'rule' Factor(-> fetch(E)): "[" Sum(-> E) "]"
   'rule' Factor(-> E): "(" Sum(-> E) ")"

-- Code

'type' Operand = immediate(INT), named(IDENT), register(INT), offset(INT, Register: INT)
'var' Used: INT

'action' Translate(Block)
   'rule' Translate(done)
   'rule' Translate(before(Earlier, V, E)):
      Translate(Earlier)
      Used <- 0
      AsOperand(E -> Source) Write("move", Source, named(V))
      Products(E, 0 -> N)
      [| gt(N, 1) Put("; products: ") PutI(N) Nl |]

'choice' AsOperand(Expr -> Operand)
   'rule' AsOperand(constant(N) -> immediate(N)): $ 0
   'rule' AsOperand(variable(V) -> named(V)): $ 1
   'rule' AsOperand(fetch(A) -> offset(0, R)): InRegister(A -> R) $ 1
   'rule' AsOperand(fetch(plus(A, constant(N))) -> offset(N, R)): InRegister(A -> R) $ 1
   'rule' AsOperand(E -> register(R)): InRegister(E -> R) $ 0

'choice' InRegister(Expr -> INT)
   'rule' InRegister(plus(A, B) -> R):
      InRegister(A -> R) AsOperand(B -> Source) Write("add", Source, register(R)) $ 1
   'rule' InRegister(times(A, B) -> R):
      InRegister(A -> R) AsOperand(B -> Source) Write("mul", Source, register(R)) $ 6
   'rule' InRegister(times(A, constant(N)) -> R):
      PowerOfTwo(N -> Bits) InRegister(A -> R) Write("shift", immediate(Bits), register(R)) $ 1
   'rule' InRegister(E -> R):
      AsOperand(E -> Source) NewRegister(-> R) Write("move", Source, register(R)) $ 1

'condition' PowerOfTwo(INT -> INT)
   'rule' PowerOfTwo(N -> 0): eq(N, 1)
   'rule' PowerOfTwo(N -> Bits + 1): gt(N, 1) eq(N / 2 * 2, N) PowerOfTwo(N / 2 -> Bits)

'sweep' Products(ANY, INT -> INT)
   'rule' Products(times(A, B), N -> All): Products(A, N + 1 -> More) Products(B, More -> All)

'action' NewRegister(-> INT)
   'rule' NewRegister(-> R): Used -> R Used <- R + 1

'action' Write(STRING, Operand, Operand)
   'rule' Write(Name, From, To): Put(Name) Put(" ") Spell(From) Put(", ") Spell(To) Nl

'action' Spell(Operand)
   'rule' Spell(immediate(N)): Put("#") PutI(N)
   'rule' Spell(named(V)): id_to_string(V -> Name) Put(Name)
   'rule' Spell(register(R)): Put("r") PutI(R)
   'rule' Spell(offset(N, R)): PutI(N) Put("(r") PutI(R) Put(")")

-- From the library

'type' IDENT
'action' id_to_string(IDENT -> STRING)
'action' Put(STRING)
'action' PutI(INT)
'action' Nl
