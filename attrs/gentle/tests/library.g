'type' IDENT
'type' Meaning = variable, constant

'action' Maximum(INT, INT -> INT) -- error: has no rules, and is not in the library
'action' Nl(INT) -- error: this is not the library's `Nl`
'condition' Put(STRING) -- error: this is not the library's `Put`
'action' DefMeaning(IDENT, Meaning)
'condition' HasMeaning(IDENT -> INT) -- error: the meanings of identifiers have two types

'root' PutI(1) -- error: `PutI` is not declared
