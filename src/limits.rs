//! Every limit, in one place. `docs/limits.md` explains them to users.

/// The size of a source file, in bytes.
pub const SOURCE_BYTES: usize = 64 << 20;

/// The least memory that a token takes while it is compiled. A source must fit at this rate.
pub const TOKEN_BYTES: u64 = 128;

/// The depth of the concrete syntax tree. One level in the source takes one to three.
pub const NESTING: usize = 10_000;

/// The errors shown for one file; the rest are counted. Warnings have the same allowance.
pub const ERRORS_SHOWN: usize = 100;

/// The syntax errors repaired in one file. The text after the last is not looked at.
pub const REPAIRS: usize = 100_000;

/// The states that recovery makes of a pest grammar. It also has at most 254 kinds of token.
pub const RECOVERY_STATES: usize = 20_000;

/// The steps that recovery takes to find the tokens, for each byte of a program.
pub const LEXING_WORK: usize = 500;

/// The levels of brackets in a pattern of a `messages` item.
pub const PATTERN_NESTING: usize = 32;

/// The cells in one type or one frame.
pub const FRAME_CELLS: u64 = 1 << 31;

/// The instructions and labels in one program's code.
pub const INSTRUCTIONS: usize = 1 << 26;

/// The cells in the machine's store, unless `--max-store` says otherwise.
pub const STORE_CELLS: u64 = 16 << 20;

/// The characters in one word of a program's input.
pub const INPUT_WORD: usize = 1_000;

/// The tokens in one piece of Rust in an `.ag` file.
pub const RUST_TOKENS: usize = 20_000;

/// The terms in one rule of a `.pest` file, and its parts once silent rules are written out.
pub const PEST_TERMS: usize = 1_000;

/// The combinations of dependency graphs that Knuth's circularity test may try.
pub const CIRCULARITY_WORK: usize = 200_000;

/// The items of one collection that `explain` and the explorer page show.
pub const ITEMS_LINKED: usize = 1_000;

/// The steps along dependencies that each test of a grammar's class may take.
pub const ANALYSIS_STEPS: usize = 400_000_000;

/// The nodes of a tree that is shown in full as the witness of a cycle.
pub const WITNESS_NODES: usize = 2_000;

/// The productions of a grammar, and likewise its attributes.
pub const PRODUCTIONS_OR_ATTRIBUTES: usize = u16::MAX as usize;

/// The declared attributes of all productions of a grammar together.
pub const ATTRIBUTE_PLACES: usize = 1_000_000;

/// The waiting demands that an error lists.
pub const DEMANDS_SHOWN: usize = 12;

/// How often one instance of a circular attribute may change.
pub const CIRCULAR_CHANGES: usize = 1_000;

/// The demands with arguments that may wait for each other, beyond one for each node of the tree.
pub const NESTED_ARGUMENTS: usize = 100_000;

/// The built trees that may lie one inside another.
pub const NESTED_TREES: usize = 10_000;

/// The nodes that rules may build.
pub const BUILT_NODES: usize = 2_000_000;

/// The tree nodes on an explorer page.
pub const PAGE_NODES: usize = 20_000;

/// The tree nodes up to which an explorer page also has the attributes that nothing asked for.
pub const PAGE_NODES_IN_FULL: usize = 5_000;

/// The bytes of one attribute's long values that an explorer page holds in full.
pub const PAGE_TEXT: usize = 512 << 10;

/// The machine steps recorded for an explorer page.
pub const PAGE_STEPS: u64 = 20_000;

/// The changed cells and the bytes of output recorded for an explorer page, together.
pub const PAGE_VOLUME: usize = 200_000;

/// The times that a folder is built in a row, if its files change during the build.
pub const BUILD_ATTEMPTS: usize = 5;

/// The finished compilers in the cache.
pub const CACHED_COMPILERS: usize = 32;

/// The folders whose half-finished Rust the cache keeps, to build them quickly after an edit.
pub const CACHED_FOLDERS: usize = 8;

/// The bytes that cargo may keep in the cache.
pub const CACHED_BYTES: u64 = 2 << 30;

/// The seconds for one program of `test`, unless `--timeout` says otherwise.
pub const TEST_SECONDS: u32 = 10;

/// The bytes that one program of `test` may write.
pub const TEST_OUTPUT: usize = 16 << 20;

/// The size of one message from an editor, in bytes.
pub const MESSAGE_BYTES: u64 = 256 << 20;

/// The seconds that a folder's language has to answer one question of an editor.
pub const ANSWER_SECONDS: u64 = 10;

/// The seconds that the language server waits for its work when it is told to shut down.
pub const SHUTDOWN_SECONDS: u64 = 2;

/// The cells that a Gentle specification's terms and calls take, unless `--max-store` says otherwise.
pub const GENTLE_STORE_CELLS: u64 = 128 << 20;

/// The calls of Gentle predicates that are in progress at once.
pub const GENTLE_CALL_DEPTH: usize = 10_000_000;

/// The values that a Gentle rule holds at once.
pub const GENTLE_RULE_VALUES: usize = u16::MAX as usize;

/// The items that are looked at to build the LALR(1) automaton of a Gentle grammar.
pub const GENTLE_PARSER_ITEMS: usize = 10_000_000;

/// The reductions in a row that use up neither a token nor an older phrase.
pub const GENTLE_IDLE_REDUCTIONS: usize = 100_000;

/// One pattern of a token file, in bytes, with its definitions written out.
pub const GENTLE_PATTERN_BYTES: usize = 100_000;

/// The automaton for all the tokens of a Gentle specification, in bytes.
pub const GENTLE_SCANNER_BYTES: usize = 16 << 20;
