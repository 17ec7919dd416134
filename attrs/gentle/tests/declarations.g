'type' Colour = red, green, red -- error: the functor `red` is already declared
'type' Pair = pair(Left: INT, Left: INT) -- error: the name `Left` is used twice
'var' Paint: Color -- error: `Color` is not declared
'type' STRING -- error: `STRING` is predefined
'var' Pair: INT -- error: `Pair` is already declared
'var' Place: POSITION -- error: `POSITION` is not declared
'var' Anything: ANY -- error: `ANY` is not declared
'table' Row(Size: Place) -- error: `Place` is not a type

'action' print(INT) -- error: `print` is predefined
'action' Twice(INT -> INT)
   'rule' Twice(N): print(N) -- error: this head has 1 input and no outputs
   'rule' Thrice(N -> 3 * N) -- error: a rule for `Thrice` stands among those of `Twice`

'root' print(1)
'ROOT' print(2) -- error: more than one root
