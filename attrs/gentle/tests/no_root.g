'type' T = t
'nonterm' N 'rule' N: "n" -- error: there is no root definition
