'type' Names = nil, names(STRING, Names)
'type' Numbers = nil, numbers(INT, Numbers)
'table' Entry(Size: INT)
'var' All: Names

'action' Take(Names) 'rule' Take(_)

'root'
   Take(nil)
   Take(1) -- error: expected Names, found INT
   Take(numbers(1, nil)) -- error: Names has no functor `numbers`
   Take(Numbers'nil) -- error: expected Names, found Numbers
   Take(names("a")) -- error: `names` has 2 fields, not 1
   Take(nil, nil) -- error: `Take` has 1 input and no outputs
   print(nil) -- error: `nil` is a functor of several types
   print(none) -- error: no type has a functor `none`
   print(1 + "a") -- error: expected INT, found STRING
   eq(1, "a") -- error: expected INT, found STRING
   lt(Names'nil, nil) -- error: `lt` cannot compare values of Names
   where(1 -> nil) -- error: INT has no functor `nil`
   All -> names(_) -- error: `names` has 2 fields, not 1
   All -> Numbers'nil -- error: expected Names, found Numbers
   All -> names
   All(1) -- error: `All` is not a predicate
   Take <- nil -- error: `Take` is not a context variable
   K :: Names -- error: Names is not a table
   E :: Entry
   E'Length <- 1 -- error: the table Entry has no field `Length`
   E'Size <- E -- error: expected INT, found Entry
   where(1 -> N) N'Size -> S -- error: expected the key of a table, found INT
