-- One pass checks the tree and writes its code: `names.ag`, `types.ag`, `offsets.ag` and `code.ag`.

'module' translate
'use' tree
'export' Translate

'action' Translate(Block)
   'rule' Translate(Main):
      Variables(Main, 0 -> Cells)
      Put("ENT ") PutI(Cells) Nl
      Free <- 3
      Labels <- 0
      DoBlock(Main, none)
      Put("RET") Nl

'sweep' Variables(ANY, INT -> INT)
   'rule' Variables(var(_, _, _), N -> N + 1)

-- Names. The environment is an input where it would be inherited, and an output besides where it
-- would be threaded. The offsets are threaded through a context variable.

'type' Env = none, enter(Env), bound(IDENT, Type, Offset: INT, Env)
'var' Free: INT

'action' Declare(Word, Type, Env -> Env, INT)
   'rule' Declare(word(I, P), T, Env -> bound(I, T, Offset, Env), Offset):
      [| IsInBlock(I, Env) ErrorI("`", I, "` is declared twice", P) |]
      Free -> Offset
      Free <- Offset + 1

'condition' IsInBlock(IDENT, Env)
   'rule' IsInBlock(I, bound(J, _, _, Rest)): (| eq(I, J) || IsInBlock(I, Rest) |)

'action' Find(Word, Env -> Type, INT)
   'rule' Find(word(I, _), bound(J, T, Offset, _) -> T, Offset): eq(I, J)
   'rule' Find(W, bound(_, _, _, Rest) -> T, Offset): Find(W, Rest -> T, Offset)
   'rule' Find(W, enter(Rest) -> T, Offset): Find(W, Rest -> T, Offset)
   'rule' Find(word(I, P), none -> int, 0): ErrorI("`", I, "` is not declared", P)

-- Statements and expressions

'action' DoBlock(Block, Env)
   'rule' DoBlock(B, Env): DoStats(B, enter(Env))

'action' DoStats(Block, Env)
   'rule' DoStats(nil, _)
   'rule' DoStats(block(S, Rest), Env): DoStat(S, Env -> After) DoStats(Rest, After)

'action' DoStat(Stat, Env -> Env)
   'rule' DoStat(var(W, T, V), Env -> After):
      DoValue(V, Env, T, "the value has another type than the variable")
      Declare(W, T, Env -> After, Offset)
      Access("SAVE", Offset)
   'rule' DoStat(assign(W, E, P), Env -> Env):
      Find(W, Env -> T, Offset)
      DoValue(value(E, P), Env, T, "the value has another type than the variable")
      Access("SAVE", Offset)
   'rule' DoStat(read(W: word(_, P)), Env -> Env):
      Find(W, Env -> T, Offset)
      [| ne(T, int) Error("only an int can be read", P) |]
      Put("REA 1") Nl Access("SAVE", Offset)
   'rule' DoStat(write(E), Env -> Env):
      DoExpr(E, Env -> T)
      Typed("PUT", T) Put("\"\\n\"") Nl
   'rule' DoStat(if(Cond, Then, Else), Env -> Env):
      NewLabels(-> Other, End)
      DoValue(Cond, Env, bool, "the condition must be bool") Jump("FJP", Other)
      DoBlock(Then, Env) Jump("JMP", End)
      Place(Other) DoBlock(Else, Env) Place(End)
   'rule' DoStat(while(Cond, Body), Env -> Env):
      NewLabels(-> Test, End)
      Place(Test) DoValue(Cond, Env, bool, "the condition must be bool") Jump("FJP", End)
      DoBlock(Body, Env) Jump("JMP", Test) Place(End)

'action' DoValue(Value, Env, Wanted: Type, Otherwise: STRING)
   'rule' DoValue(value(E, P), Env, Wanted, Message):
      DoExpr(E, Env -> T)
      [| ne(T, Wanted) Error(Message, P) |]

'action' DoExpr(Expr, Env -> Type)
   'rule' DoExpr(binary(Operator, T, Left, Right, P), Env -> T):
      DoValue(value(Left, P), Env, int, "the operands must be int")
      DoValue(value(Right, P), Env, int, "the operands must be int")
      Put("OPR 1 ") Put(Operator) Nl
   'rule' DoExpr(negation(E, P), Env -> int):
      DoValue(value(E, P), Env, int, "`-` needs an int")
      Put("NEG 1") Nl
   'rule' DoExpr(constant(T, N), _ -> T): Typed("LDC", T) PutI(N) Nl
   'rule' DoExpr(name(W), Env -> T): Find(W, Env -> T, Offset) Access("LOAD", Offset)

-- Instructions

'var' Labels: INT

'action' NewLabels(-> INT, INT)
   'rule' NewLabels(-> N, N + 1): Labels -> N Labels <- N + 2

'action' Place(INT)
   'rule' Place(Label): Put("L") PutI(Label) Put(":") Nl

'action' Jump(STRING, INT)
   'rule' Jump(Name, Label): Put(Name) Put(" L") PutI(Label) Nl

'action' Access(STRING, INT)
   'rule' Access(Name, Offset): Put(Name) Put(" 0 ") PutI(Offset) Nl

'action' Typed(STRING, Type)
   'rule' Typed(Name, int): Put(Name) Put(" 1 ")
   'rule' Typed(Name, bool): Put(Name) Put(" 3 ")

-- From the library

'action' Error(STRING, POS)
'action' ErrorI(STRING, IDENT, STRING, POS)
'action' Put(STRING)
'action' PutI(INT)
'action' Nl
