/* What the parts of the instance reader share. Others use read_instance.h. */
#ifndef TABG_SYNTAX_READER_H
#define TABG_SYNTAX_READER_H

#include "model/instance.h"
#include "model/statements.h"
#include "syntax/sections.h"

/* Tokens that name a state. */
typedef struct {
    uint32_t first;
    uint32_t use; /* the first as final, as a child or in a constraint; or NONE */
} Mention;

/* One of the left sides of a rule. */
typedef struct {
    uint32_t token;
    bool bracketed;
    uint32_t first_child, arity; /* in the reader's `children` */
    uint32_t regex;              /* in a Hedge */
} Head;

typedef struct {
    Parser *parser;
    Instance *instance;
    Statements *statements;
    Names operators;                           /* the names in Ops, with or without an arity */
    uint32_t declared_symbols, declared_names; /* the first of the signature, those in Ops */
    uint32_t declared_states; /* the first states, those in States and Final States */
    Ids moves;                /* pairs p, q of the rules p -> q between states */
    uint64_t expansion;       /* so far; see EXPANSION_LIMIT */
    uint32_t *state_by_word;  /* or NONE */
    uint32_t *symbol_by_word; /* the last of that name that headed a rule, or NONE */
    VEC(Mention) mentions;    /* by state */
    Ids bare_constants;       /* the tokens of constants that head a rule without () */
    VEC(Head) heads;
    Ids children, targets;
    VEC(BrotherTest) tests;
} Reader;

/* Steps over a name and returns its state, which is added if it is new; or NONE. */
uint32_t read_state(Reader *reader);

static inline void note_use(Reader *reader, uint32_t state, uint32_t token) {
    if (reader->mentions.at[state].use == NONE)
        reader->mentions.at[state].use = token;
}

/* These read from the parser's place to its end. */
bool read_rules(Reader *reader);
bool read_equations(Reader *reader);

/* Replaces the rules between states by copies of the other rules. */
bool eliminate_moves(Reader *reader, uint32_t blamed_token);

#endif
