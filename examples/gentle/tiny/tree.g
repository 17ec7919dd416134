-- The abstract syntax: the sorts of `language.ag`. A place for a message must be a field here.

'module' tree
'export' Block, Stat, Expr, Value, Word, Type, IDENT

'type' Block = nil, block(Stat, Block)

'type' Stat
   var(Word, Type, Value)
   assign(Word, Expr, POS)
   read(Word)
   write(Expr)
   if(Value, Then: Block, Else: Block)
   while(Value, Block)

'type' Expr
   binary(Operator: STRING, Result: Type, Left: Expr, Right: Expr, POS)
   negation(Expr, POS)
   constant(Type, INT)
   name(Word)

'type' Value = value(Expr, POS)
'type' Word = word(IDENT, POS)
'type' Type = int, bool
'type' IDENT
