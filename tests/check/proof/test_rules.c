/* The proof checker against forged proofs about instances that have a witness, and against a small
 * true proof for each rule. A forgery either breaks one side condition, or has only true steps and
 * would lead to a contradiction if one assertion lost its guard. */
#include "check/proof/proof.h"
#include "syntax/proof_text.h"
#include "tests/support/test.h"

enum { WORK = 2000000 };

/* Each instance has these symbols and the final states t and s. The symbol r is for roots of any
 * arity. */
#define HEAD "Ops a:0 b:0 c:0 g:1 f:2 h:3 Vars x y Final States t s Transitions "
#define WITH " Constraints "

/* Each proof is followed by `contradiction`. A `!` marks the step at fault, if it is not that. */
typedef struct {
    const char *instance, *steps, *fault;
} Forgery;

#define OPEN "it does not follow"

#define SMALL "a -> p r(p) -> t"
#define ONE_TERM "a -> u g(u) -> p "
#define TWINS "a -> u g(u) -> p | q r(p,q) -> t"
#define UNLIKE "a -> p b -> u g(u) -> q c -> v r(p,q) -> t"
#define EITHER "a -> p | u g(u) -> p r(p) -> t" WITH "|u| = 1"
#define CUT_P "context C, p, t;"
#define CUT_PQ "context C, p q, t;"
#define PARTS CUT_PQ "part P, p, u; part Q, q, u;"
#define WIDE_PARTS CUT_PQ "part P, p, u, v; part Q, q, u, v;"
#define TIES "flow P; flow Q; ties;"

/* One type for all terms, and the typed grammars with one, two and three visible states. */
#define ANY                                                                                        \
    "types any; shape 0 a; shape 0 b; shape 0 c; shape 0 g, 0; shape 0 f, 0 0; shape 0 h, 0 0 0;"
#define TYPED_P "typed T, p, t, p, 0, any;"
#define TYPED(two) "typed T, " two ", t, " two ", 0 0, any any;"
#define TYPED3(three) "typed T, " three ", t, " three ", 0 0 0, any any any;"
#define ALL "classes; tuples; nested; order;"
#define TWO_P "a -> p b -> p r(p,p) -> t" WITH "||p|| = 2"
#define FOUR_P "a -> u | v b -> u | v f(u,v) -> p r(p,p,p,p) -> t" WITH "||p|| = 4"
#define COMMAS ",,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,"
#define SEVENTEEN(word, gap)                                                                       \
    word gap word gap word gap word gap word gap word gap word gap word gap word gap word gap word \
        gap word gap word gap word gap word gap word gap word
#define SWAPPED " Equations f(x,y) = f(y,x)"

static const Forgery OF_STEPS[] = {
    {SMALL, "", OPEN},
    {SMALL, "!guess;", "there is no such rule"},
    {SMALL, "!pairs p t;", "there is no such rule"},
    {SMALL, "!flow;", "its list 1 is too short"},
    {SMALL, "!flow G;", "there is no grammar `G`"},
    {SMALL, "!context instance, , p t;", "there is a grammar `instance` already"},
    {SMALL, "!cut instance, z;", "the automaton has no state `z`"},
    {SMALL, CUT_P "!cut C, 2;", "`2` is not a number below 2"},
    {SMALL, CUT_P "!cut C, p;", "`p` is not a number below 2"},
    {SMALL, CUT_P "!cut C, 1x;", "`1x` is not a number below 2"},
    {SMALL, CUT_P "!cut C, \"-1\";", "`-1` is not a number below 2"},
    {SMALL, CUT_P "!cut C, 4294967296;", "`4294967296` is not a number below 2"},
    {SMALL, CUT_P "!cut C, 00000000001;", "`00000000001` is not a number below 2"},
    {SMALL, "!types many;", "`many` is not a number"},
    {SMALL, "!types \"-\";", "`-` is not a number"},
    {SMALL, "!types \"-2\";", "a limit is negative"},
};

static const Forgery OF_COUNTS[] = {
    {"a -> p b -> q r(p) -> t" WITH "|q| = 0; ||q|| = 0; p ~ q; q !~ p", "", OPEN},
    {SMALL, "!basis;", "it needs 1 to 64 sets"},
    {SMALL, "!basis" COMMAS COMMAS COMMAS ";", "it needs 1 to 64 sets"},
    {SMALL WITH "|p| = 1", "!basis t, 1;", "its set 1 is not a further set"},
    {SMALL WITH "|p| = 1", "!basis p, 1 0, p, 0 1;", "its set 2 is not a further set"},
    {SMALL WITH "|p| = 1", "!basis p, 2;", "its determinant is not 1 or -1"},
    {SMALL WITH "|p| = 1", "!basis p, 0;", "its determinant is not 1 or -1"},
    {SMALL WITH "|p| = 1; |t| = 1", "!basis p, 0 1, t, 0 2;", "its determinant is not 1 or -1"},
    {SMALL WITH "|p| = 1; |t| = 1", "!basis p, 1 2, t, 2 1;", "its determinant is not 1 or -1"},
    {"a -> p r(p,p) -> t" WITH "|p| = 2; ||p|| = 1; |p| + |t| = 3; not p !~ p", "basis p, 1;",
     OPEN},
};

static const Forgery OF_GRAMMARS[] = {
    {SMALL, "!productive instance;", "`p` has a term, and is not listed"},
    {SMALL, CUT_P "!productive C;", "state 0 has a term, and is not listed"},
    {SMALL, "!reachable instance;", "`t` is final, and is not listed"},
    {SMALL, "!reachable instance, t; productive instance;", "`p` can be below a listed state"},
    {SMALL, "!excluded p; productive instance;", OPEN},
    {SMALL WITH "|p| = 1", "!excluded p;", OPEN},
    {SMALL " b -> q" WITH "|p| = 1; |q| = 0", "!excluded p q;", OPEN},
    {SMALL " b -> q" WITH "|{p,q}| = 1; |q| = 0", "excluded q; excluded;", OPEN},
    {SMALL WITH "|p| = 1", "support instance; cut instance, t; cut instance, p p; cut instance;",
     OPEN},
    {SMALL " g(q) -> q r(q) -> t", "support instance; cut instance, q;", OPEN},
    {"a -> t b -> s", "flow instance;", OPEN},
    {ONE_TERM "r(p) -> t" WITH "|u| = 1", CUT_P "productive C, 0 1; reachable C, 0 1;", OPEN},
};

static const Forgery OF_PARTS[] = {
    {ONE_TERM "r(p) -> t" WITH "|u| = 1", CUT_P "part P, p, u; flow P; !context D, , u p t; total;",
     "there is a context already"},
    {SMALL WITH "|p| = 1", "!context C, p, p t; total;", "a state is listed twice"},
    {SMALL, "!context C;", "`t` is final, and is not listed"},
    {SMALL, "!context C, , t;", "`p` can be a child there, and is not listed"},
    {SMALL, "!part P, p;", "its first state is not cut"},
    {SMALL, CUT_P "!part P;", "its first state is not cut"},
    {SMALL, "context C, t; !part P, , t;", "its first state is not cut"},
    {SMALL WITH "|p| = 1", CUT_P "!part P, t, p; flow P; total;", "its first state is not cut"},
    {ONE_TERM "r(p) -> t" WITH "|u| = 1",
     CUT_P "rest R, p, u; !part P, p, u; part Q, p, u; flow R; flow Q; total;",
     "its state has a rest already"},
    {SMALL, CUT_P "!part P, p, p; flow P;", "a state is listed twice"},
    {EITHER, CUT_P "!part P, p;", "`u` can be a child there, and is not listed"},
    {SMALL, "!total;", "there is no context"},

    /* Positions that no piece counts, and pieces that have no position. */
    {EITHER, CUT_P "total;", OPEN},
    {EITHER, CUT_P "rest R, p, u; total;", OPEN},
    {ONE_TERM "r(p,p) -> t" WITH "|u| = 2", CUT_P "part P, p, u; flow P; total;", OPEN},
    {ONE_TERM "r(p,p,p) -> t" WITH "|u| = 3",
     CUT_P "part P, p, u; rest R, p, u; flow P; flow R; total;", OPEN},
    {ONE_TERM "r(p) -> t" WITH "|u| = 1",
     CUT_P "part P, p, u; part Q, p, u; rest R, p, u; flow P; flow Q; flow R; total;", OPEN},
    {"a -> t g(t) -> t" WITH "|t| = 3", "context C, t; part P, t; flow P; total;", OPEN},

    /* Parts that are not tied, or are tied and differ in size. */
    {UNLIKE WITH "not p ~ q", PARTS TIES, OPEN},
    {UNLIKE WITH "p !~ q", PARTS TIES "total;", OPEN},
    {UNLIKE WITH "{p,q} ~ v", PARTS TIES "total;", OPEN},
    {"c -> v " UNLIKE WITH "v ~ {p,q}", PARTS TIES "total;", OPEN},
    {UNLIKE WITH "||{p,q}|| = 2", PARTS TIES, OPEN},
    {UNLIKE WITH "p ~ p; |p| = 1", PARTS TIES, OPEN},
    {SMALL WITH "p ~ p; |p| = 1", CUT_P "part P, p; part Q, p;" TIES, OPEN},
    {"a -> p r(p,p,p) -> t" WITH "p ~ p; |p| = 3", CUT_P "part P, p; rest Q, p;" TIES, OPEN},
    {ONE_TERM "b -> v f(u,v) -> q r(p,q) -> t Equations g(x) = f(x,b)" WITH "p ~ q",
     WIDE_PARTS TIES "total;", OPEN},
    {ONE_TERM "a -> v f(u,v) -> q r(p,q) -> t Equations g(x) = f(x,x)" WITH "p ~ q",
     WIDE_PARTS TIES "total;", OPEN},
};

static const Forgery OF_PRODUCTS[] = {
    {SMALL, "!apart instance;", "`instance` is not an exact part"},
    {SMALL, CUT_P "!within W C, 0 1;", "`C` is not an exact part"},
    {SMALL, CUT_P "rest R, p; !within W R, 0;", "`R` is not an exact part"},
    {ONE_TERM "f(u,u) -> q r(p,q) -> t Equations g(x) = f(x,x)" WITH "p ~ q",
     PARTS "ties; total; !product X P Q, 1, 1; flow X;", "`P` is not an exact part"},
    {TWINS, PARTS "!product X P X;", "there is no grammar `X`"},
    {ONE_TERM "r(p) -> t" WITH "u !~ u", CUT_P "part P, p, u; !product X P P, 0 1, 0 1; apart X;",
     "both have the same part"},
    {TWINS, PARTS "within W P, 0 1; !product X W P, 0 1, 0 1;", "both have the same part"},
    {TWINS, PARTS "!product X P Q, 0 1, 0 1 1;", "its lists differ in length"},
    {TWINS WITH "p ~ q", PARTS "ties; total; !product X P Q, 1 1 0, 1 1 0; flow X;",
     "a pair is listed twice"},
    {TWINS WITH "p ~ q", PARTS "ties; total; !product X P Q, 1, 1; flow X;",
     "one term reaches the states 0 and 0, and that pair is not listed"},
    {TWINS, PARTS "!bound P Q, u, 1 0;", "the part is not a member"},
    {TWINS, PARTS "within W P, 0 1; !bound W W, u, 1 0;", "the part is not a member"},
    {TWINS, PARTS "!bound P P, u, 1;", "it needs a potential for each state"},
    {EITHER, CUT_P "part P, p, u; !bound P P, u, 0 0; total;", "the potential of state 0 is too"},
    {EITHER, CUT_P "part P, p, u; !bound P P, u, 1 4294967294;", "the potential of state 0 is too"},
    {"a -> u f(u,u) -> p r(p) -> t", CUT_P "part P, p, u; !bound P P, u, 2 2147483648;",
     "the potential of state 0 is too"},

    /* Grammars that have no run. */
    {UNLIKE, PARTS "product X P Q, 1, 1; flow X;", OPEN},
    {EITHER, CUT_P "part P, p, u; within W P, 0; flow W; total;", OPEN},
    {SMALL, CUT_P "part P, p; part Q, p; within W Q, 0; flow W;", OPEN},
    {EITHER, CUT_P "part P, p, u; within W P, 0; productive W, 0; bound W P, u, 0 0; total;", OPEN},
    {EITHER, CUT_P "part P, p, u; bound P P, u, 1 0; total;", OPEN},

    /* One class in two spellings. */
    {"a -> p b -> q r(p,q) -> t Equations a = b" WITH "p ~ q",
     CUT_PQ "part P, p; part Q, q; ties; total; product X P Q, 0, 0; flow X;", OPEN},
    {"a -> u b -> v f(u,v) -> p f(v,u) -> q r(p,q) -> t" SWAPPED WITH "p ~ q",
     WIDE_PARTS "ties; total; product X P Q, 0 1 2, 0 1 2; flow X;", OPEN},

    {TWINS WITH "p ~ q; not u !~ u", PARTS "ties; total; product X P Q, 0 1, 0 1; apart X;", OPEN},
    {TWINS WITH "p ~ q; u ~ u", PARTS "ties; total; product X P Q, 0 1, 0 1; apart X;", OPEN},
    {"a -> u | v g(u) -> p g(v) -> q r(p,q) -> t" WITH "p ~ q; u !~ u",
     CUT_PQ "part P, p, u; part Q, q, v; ties; total; product X P Q, 0 1, 0 1; apart X;", OPEN},
};

#define NAMED "a -> u c -> u g(u) -> p r(p,p) -> t Equations g(a) = g(b)" WITH "||p|| = 2"
#define AS_NAMED "shape 1 b; shape 2 g, 1; typed T, u p, t, u p, 0 2, 2 1; classes;"

static const Forgery OF_TYPES[] = {
    {SMALL, "types 1; !types 1;", "there are types already"},
    {SMALL, "!types 1, g 2;", "there is no symbol `g`"},
    {"a -> p r(p,p,p,p,p,p,p,p,p) -> t", "!types 1, r 9;", "`9` is not a number below 9"},
    {SMALL, "!shape 0 a;", "it must be between `types` and `typed`"},
    {SMALL, "types 1; shape 0 a;" TYPED_P "!shape 0 b;", "it must be between `types` and `typed`"},
    {SMALL, "types; !shape 0 a;", "`0` is not a number below 0"},
    {SMALL, "types 1; !shape 0 a, 0;", "there is no symbol `a` of arity 1"},
    {SMALL, "types 1 1; shape 0 a; !shape 1 a;", "a tuple of it has a shape already"},
    {SMALL " Equations a = b", "types 1 1; shape 0 a; !shape 1 b;", "a tuple of it has a shape"},
    {"a -> u f(u,u) -> p r(p) -> t" SWAPPED,
     "types 1 0; shape 0 a; !shape 1 f, 0 0, 0 1; typed T, u p, t, u p, 0 1, 1 0; classes;",
     "an equation rewrites `f`, which is not"},
    {SMALL " Equations g(x) = f(x,x)", "types any; !shape 0 g, 0;", "an equation rewrites `f`"},
    {"a -> u b -> v g(u) -> p g(v) -> q r(p,q) -> t Equations g(a) = g(b)" WITH "p ~ q",
     "types 1 1 1 1; !shape 2 g, 0; shape 3 g, 1; shape 0 a; shape 1 b;"
     "typed T, u v p q, t, u v p q, 0 1 2 3, 1 1 1 1; classes;",
     "the constants that the equations name must come first"},
    {NAMED, "types 2 1 1; shape 0 a; !shape 0 c;" AS_NAMED,
     "a constant that an equation names must have"},
    {NAMED, "types 2 1 1; shape 0 c; !shape 0 a;" AS_NAMED,
     "a constant that an equation names must have"},

    {SMALL, "!typed T, , p t;", "it must follow `types`, once"},
    {SMALL, "types; typed T, , p t; !typed U, , p t;", "it must follow `types`, once"},
    {TWO_P, "types 1; shape 0 a; shape 0 b; !typed T, p, t, p, 0, 1; classes;",
     "type 0 can have more classes than its limit"},
    {SMALL, "types 9; shape 0 a; shape 0 g, 0; !" TYPED_P, "type 0 can have more classes"},
    {SMALL, "types any 9; shape 0 a; shape 1 g, 0; !" TYPED_P, "type 1 can have more classes"},
    {SMALL, "types; !typed T, , p t p;", "a state is listed twice"},
    {SMALL, ANY "!typed T, p, t, p p, 0 0, any any;", "a state is listed twice"},
    {SMALL, ANY "!typed T, , p t, p, 0, any;", "a typed state must be visible and have a type"},
    {SMALL, ANY "!typed T, p, t, p;", "a state is listed twice"},
    {SMALL, "types 1; !" TYPED_P "classes;", "a term of `p` with `a` at its root has no shape"},
    {SMALL, ANY "!typed T, p, t; classes;", "`p` can have type 0, and that is not listed"},
    {ONE_TERM "r(p) -> t", ANY "!typed T, p, u t, p, 0, any; classes;",
     "`u` can be below a visible state, and is not visible"},
    {SMALL, "types; !typed T, , p; classes;", "a rule into `t` has a state that is not listed"},
    {"r(p) -> t a -> p", "types; !typed T, , t;", "a rule into `t` has a state that is not listed"},
    {TWO_P, ANY "!typed T, p, t, p, 0, 1; classes;", "`p` can have more classes of type 0"},
    {SMALL, ANY "!typed T, p, t, p, 0, 0; classes;", "`p` can have more classes of type 0"},
    {TWO_P, "types 2; shape 0 a; shape 0 b; !typed T, p, t, p, 0, 1; classes;",
     "`p` can have more classes of type 0"},
    {FOUR_P, ANY "!typed T, u v p, t, u v p, 0 0 0, 2 2 3; classes;", "`p` can have more classes"},
    {SMALL " g(p) -> p", ANY "!typed T, p, t, p, 0, 9;", "`p` can have more classes of type 0"},

    /* Tests that can pass. */
    {"a -> u h(u,u,u) -> p where 1 ~ 3 r(p) -> t", ANY "typed T, u p, t, u p, 0 0, 1 any;" ALL,
     OPEN},
    {"a -> u b -> u f(u,u) -> p where 1 !~ 2 r(p) -> t" WITH "||u|| = 2", ANY TYPED("u p") ALL,
     OPEN},
    {"a -> u b -> v f(u,v) -> p where 1 !~ 2 r(p) -> t",
     ANY "typed T, u v p, t, u v p, 0 0 0, 1 1 1;" ALL, OPEN},
    {"a -> u b -> v f(u,v) -> p where 1 !~ 2 r(p) -> t",
     "types 1 1 any; shape 0 a; shape 1 b; shape 2 f, 0 1;"
     "typed T, u v p, t, u v p, 0 1 2, 1 1 any;" ALL,
     OPEN},
    {"a -> u b -> u h(u,u,u) -> p where 1 !~ 3, 2 !~ 3 r(p) -> t",
     ANY "typed T, u p, t, u p, 0 0, 2 any;" ALL, OPEN},
    {"a -> u g(u) -> p where 1 ~ 1 r(p) -> t", ANY TYPED("u p") ALL, OPEN},
    {"a -> u | v f(u,v) -> p where 1 ~ 2 r(p) -> t", ANY TYPED3("u v p") ALL, OPEN},
};

static const Forgery OF_CLASSES[] = {
    {SMALL, "!classes;", "it must follow `typed`, once"},
    {SMALL, ANY TYPED_P "classes; !classes;", "it must follow `typed`, once"},
    {SMALL, "!nested;", "it must follow `classes`"},
    {SMALL, "types; !disjoint;", "it must follow `classes`"},
    {SMALL, ANY TYPED_P "!order;", "it must follow `classes`"},
    {SMALL, ANY TYPED_P "!tuples;", "it must follow `classes`"},
    {SMALL, ANY TYPED_P "classes; tuples; !tuples;", "it may come only once"},
    {SMALL, ANY TYPED_P "classes; !sizes 2;", "it must follow `tuples`"},
    {SMALL, ANY TYPED_P ALL "!sizes 2, 0, 1;", "state 0 has no type"},
    {SMALL, ANY TYPED_P ALL "!sizes 2, 2;", "its list 3 is too short"},

    {"a -> p b -> p r(p,p,p) -> t" WITH "||p|| = 2; not p ~ p; not p !~ p",
     "types; typed T, , p t;" ALL, OPEN},
    {TWO_P, "types 2; shape 0 a; shape 0 b; typed T, p, t, p, 0, 2;" ALL, OPEN},
    {TWO_P "; p !~ p; |p| = 2", "types 2; shape 0 a; shape 0 b;" TYPED_P ALL, OPEN},
    {"c -> q " TWO_P "; p ~ q", ANY TYPED("p q") ALL, OPEN},
    {"b -> q g(q) -> s " TWO_P "; s ~ p; |s| = 0",
     ANY "typed T, p q s, t, p q s, 0 0 0, any any any;" ALL, OPEN},
    {"a -> p b -> q r(p,p,q) -> t" WITH "p !~ q; not p !~ p; q !~ q",
     ANY TYPED("p q") ALL "disjoint p q;", OPEN},
    {"a -> p | q r(p,q) -> t" WITH "not p !~ q; p ~ q",
     "types 1; shape 0 a;" TYPED("p q") ALL "disjoint p q;", OPEN},
    {"a -> p | q b -> u r(p,q,u) -> t" WITH "p !~ u; u !~ q",
     "types 1 1; shape 0 a; shape 1 b; typed T, p q u, t, p q u, 0 0 1, 1 1 1;" ALL
     "disjoint p q; disjoint p p;",
     OPEN},
    {"a -> p | u b -> q c -> q r(p,q,q,u) -> t" WITH "||{p,q}|| = 3; ||{p,u}|| = 1",
     ANY TYPED3("p q u") ALL, OPEN},
    {"a -> p b -> q c -> u r(p,q,u) -> t" WITH "||{p,q}|| = 2; ||{p,q,u}|| = 3",
     ANY TYPED3("p q u") ALL, OPEN},
    {"a -> p | q b -> u r(p,q,u) -> t" WITH "||{p,q}|| = 1; ||{p,q,u}|| = 2; p ~ q",
     ANY TYPED3("p q u") ALL, OPEN},

    /* Several tuples for one class, and several classes for one child. */
    {"a -> u w(" SEVENTEEN("u,u,u", ",") ") -> p r(p) -> t",
     "types any; shape 0 a; shape 0 w, " SEVENTEEN("0 0 0", " ") ";" TYPED("u p") ALL
     "sizes 4, 3, 1;",
     OPEN},
    {"a -> u | v b -> u | v f(u,v) -> p where 1 !~ 2 r(p,p) -> t" SWAPPED WITH
     "||u|| = 2; ||p|| = 1",
     "types 2 1, f 2; shape 0 a; shape 0 b; shape 1 f, 0 0, 0 1;"
     "typed T, u v p, t, u v p, 0 0 1, 2 2 1;" ALL,
     OPEN},
    {"a -> u b -> v g(u) -> p g(v) -> p r(p,p) -> t" WITH "||p|| = 2; ||u|| = 1; ||v|| = 1",
     ANY TYPED3("u v p") ALL, OPEN},
    {FOUR_P, ANY TYPED3("u v p") ALL "sizes 6, 4 5, 1 1; sizes 6, 4, 2; sizes 6;", OPEN},
    {FOUR_P, ANY TYPED3("u v p") ALL "sizes 6, 4 5 4, 2 2 0; sizes 6, 4 5, \"-3\" \"-1\";", OPEN},
    {ONE_TERM "r(p) -> t Equations g(x) = f(x,c)",
     "types 1 any any, f 2; shape 0 c; shape 1 a; shape 2 f, 1 0;"
     "typed T, u p, t, u p, 1 2, any any;" ALL "sizes 4, 3, 1; sizes 3;",
     OPEN},
    {"a -> u b -> v c -> v h(u,u,v) -> p where 1 ~ 2 r(p,p) -> t" WITH "||u|| = 1; ||p|| = 2",
     ANY TYPED3("u v p") ALL, OPEN},

    /* Rules that are not used, and states that do not occur. */
    {ONE_TERM "f(u,u) -> p where 1 !~ 2 g(p) -> p r(p) -> t" WITH "||u|| = 1; |p| = 1",
     ANY TYPED("u p") ALL, OPEN},
    {ONE_TERM "b -> v h(u,v,u) -> p where 1 ~ 2 r(p) -> t" WITH "|v| = 0", ANY TYPED3("u v p") ALL,
     OPEN},

    {"a -> p g(p) -> t" WITH "not p ~ t", ANY "typed T, p t, , p t, 0 0, any any;" ALL, OPEN},
    {SMALL WITH "p !~ t; not p ~ t; ||{p,t}|| = 2", ANY TYPED_P ALL, OPEN},
    {ONE_TERM "c -> v r(p) -> t" WITH "u ~ v; p ~ v", ANY TYPED3("u v p") ALL, OPEN},
    {SMALL WITH "t !~ p", ANY TYPED_P ALL, OPEN},
};

/* The terms of p are a, g(a), g(g(a)) and so on, with 0, 1, 2 positions in u. */
#define NUMBERS "a -> u | p g(u) -> u | p "
#define NUMBERED "types any; shape 0 a; shape 0 g, 0;" TYPED("u p") "classes;"
#define THREE_NUMBERS NUMBERS "r(p,p,p) -> t" WITH "p !~ p; |u| <= "
#define NESTED "a -> p g(p) -> p r(p) -> t" WITH "||p|| = 3; |p| = 3"
#define TREES "a -> p f(p,p) -> p r(p) -> t" WITH "||p|| <= 2; |p| >= "
#define ONLY_P ANY TYPED_P "classes;"
#define COINS "a -> p b -> q g(p) -> u g(q) -> u r(u,u) -> t" WITH "3*|p| + 5*|q|"

static const Forgery OF_CHEAPEST[] = {
    {SMALL, ANY TYPED_P "!cheapest p, 1, 1, 0 1;", "it must follow `classes`"},
    {SMALL, ONLY_P "!cheapest p, , 1, 0 1;", "its lists differ in length"},
    {SMALL, ONLY_P "!cheapest p, 1, , 0 1;", "its lists differ in length"},
    {THREE_NUMBERS "3", NUMBERED "!cheapest u p, 1 0, 0 1, 0 1 1, 1 1;", "its lists differ in"},
    {THREE_NUMBERS "3", NUMBERED "!cheapest u p, 1 0, 0 1, 0 1 1;", "its lists differ in"},
    {SMALL, ONLY_P "!cheapest p, 1, 2, 0 1;", "`2` is not a number below 2"},
    {SMALL, ONLY_P "!cheapest p, \"-1\", 1, 0 1;", "`-1` is not a number below"},
    {SMALL, ONLY_P "!cheapest p, 1, 1, 0 4294967296;", "`4294967296` is not a number below"},
    {SMALL, ONLY_P "!cheapest p p, 1 1, 1 2, 0 0, 0 1;", "a state is listed twice"},
    {THREE_NUMBERS "3", NUMBERED "!cheapest p, 0, 1, 1;", "`u` can be below a listed state"},
    {NESTED, ONLY_P "!cheapest p, 1, 1, 0 1 1 1;", "`p` can be below a listed state"},
    {ONE_TERM "r(p) -> t", NUMBERED "!cheapest u p, 1 0, 1 2, 0 1, 0 1;", "`u` can be below a"},
    {THREE_NUMBERS "3", NUMBERED "!cheapest u p, 1 0, 0 1, 0 1 1, 1 1 0;",
     "a state can have more runs of weight 2"},
    {THREE_NUMBERS "3", NUMBERED "!cheapest u p, 0 0, 0 1, 9, 10;",
     "a state can have more runs of weight 0"},
    {TWO_P, ONLY_P "!cheapest p, 1, 1, 0 1;", "a state can have more runs of weight 1"},
    {"a -> u w(u,u,u,u) -> p r(p) -> t",
     "types any; shape 0 a; shape 0 w, 0 0 0 0;" TYPED("u p") "classes;"
                                                              "!cheapest u p, 0 0, 0 1, 65536, 0;",
     "a state can have more runs of weight 0"},

    {THREE_NUMBERS "3", NUMBERED "cheapest u p, 1 0, 0 1, 0 1 1 1, 1 1 1 1;", OPEN},
    {THREE_NUMBERS "3", NUMBERED "cheapest u p, 1 0, 0 1, 0 1, 1 1;", OPEN},
    {THREE_NUMBERS "3", NUMBERED "cheapest; cheapest u p, 1 0, 0 2; cheapest u, 1, 0, 0;", OPEN},
    {TWO_P, ONLY_P "cheapest p, 4294967294, 1, 0 0; cheapest p, 0, 1, 4294967294 0;", OPEN},
    {TWO_P, "types; typed T, , p t; classes; cheapest p, 1, 1, 0 2;", OPEN},
};

static const Forgery OF_TALLEST[] = {
    {SMALL, ANY TYPED_P "!tallest p, p, p t, 0 0;", "it must follow `classes`"},
    {TREES "3", ONLY_P "!tallest p, p, p t, 0 0, 2;", "its list 5 is too short"},
    {TREES "3", ONLY_P "!tallest p, p, p t, 0 0, 1 2;", "`p` can have more than row 1 says"},
    {TREES "3", ONLY_P "!tallest p, p, p t, 0 0, 2 2, 3 3;", "`p` can have more than row 2 says"},
    {TREES "3", ONLY_P "!tallest p, p, p t, 0 0, 2 2, 4 3;", "`t` can have more than row 2 says"},
    {TREES "3", ONLY_P "!tallest p, p, p, 0, 2, 4;", "`t` can have more than row 1 says"},
    {TREES "3", ONLY_P "!tallest p, p, p t, 0 0, \"-2\" 0;", "`p` can have more than row 1 says"},
    {TREES "3", ONLY_P "!tallest , p, p t, 0 0;", "`p` can have more than row 0 says"},
    {TREES "3", ONLY_P "!tallest , p, p t, 9 9;", "`p` can have more than row 0 says"},
    {TREES "3", ONLY_P "!tallest p, p, p t p, 0 0 0, 2 2 0;", "`p` can have more than row 1 says"},

    {TREES "3", ONLY_P "tallest p, p, p t, 0 0, 2 2, 4 4;", OPEN},
    {TREES "3", ONLY_P "tallest p p, p p, p t, \"-1\" \"-1\", 2 2, 4 4; tallest;", OPEN},
    {TREES "3", "types; typed T, , p t; classes; tallest p, p, p t, 0 0, 2 2, 4 4;", OPEN},
    {"a -> p g(p) -> t f(p,p) -> s" WITH "|p| = 2; ||p|| = 1",
     ANY "typed T, p, t s, p, 0, any; classes; tallest p, p, p s t, 0 0 0, 2 3 2;", OPEN},
};

static const Forgery OF_SUMS[] = {
    {COINS " = 8", "!sums;", "its list 1 is too short"},
    {COINS " = 8", "!sums 268435456;", "`268435456` is not a number below"},
    {COINS " = 8", "!sums 8, p q u t p;", "a state is listed twice"},

    /* States that are left out, or out of order. */
    {COINS " = 8", "sums 8;", OPEN},
    {COINS " = 8", "sums 8, p u t;", OPEN},
    {COINS " = 8", "sums 8, p q t;", OPEN},
    {COINS " = 8", "sums 8, p q u;", OPEN},
    {COINS " = 8", "sums 8, p q t u;", OPEN},
    {"a -> p g(p) -> p r(p) -> t" WITH "|p| = 3", "sums 3, p t;", OPEN},

    /* Sums that are reached, and conditions of other kinds. */
    {COINS " = 8", "sums 8, p q u t; sums 7, p q u t;", OPEN},
    {COINS " != 7", "sums 7, p q u t;", OPEN},
    {COINS " <= 7", "sums 7, p q u t;", OPEN},
    {COINS " >= 7", "sums 7, p q u t;", OPEN},
    {COINS " - |t| = 7", "sums 7, p q u t;", OPEN},
    {COINS " + ||t|| = 7", "sums 7, p q u t;", OPEN},
    {"a -> t b -> p g(p) -> s" WITH "|p| = 0", "sums 0, p s;", OPEN},
    {"a -> p b -> u r(u,p,u) -> t" WITH "|p| = 1", "sums 1, p t;", OPEN},
};

/* A is not included in B. */
static const struct {
    const char *b;
    Forgery forgery;
} OF_PAIRS[] = {
    {"b -> t", {SMALL, "!flow instance;", "a proof of inclusion starts with `pairs`"}},
    {SMALL WITH "|p| = 2", {SMALL, "!pairs p t, p, t;", "B has a constraint or a test"}},
    {"a -> p r(p,p) -> t where 1 !~ 2",
     {"a -> p r(p,p) -> t", "!pairs p t, p, t;", "B has a constraint or a test"}},
    {"b -> t", {SMALL, "!pairs;", "with `a` at its root, a term of `p` need not reach"}},
    {"a -> q r(p) -> t", {SMALL, "!pairs p t, p, t;", "with `a` at its root"}},
    {"a -> p r(p,p) -> t", {SMALL, "!pairs p t, p, t;", "with `r` at its root"}},
    {"a -> p r(p,q) -> t", {"a -> p r(p,p) -> t", "!pairs p t, p, t;", "with `r` at its root"}},
    {"a -> p r(p) -> q b -> t", {SMALL WITH "|p| = 1", "pairs p t, p, q;", OPEN}},
    {"a -> p b -> q r(p,p) -> t",
     {"a -> p b -> p r(p,p) -> t" WITH "p !~ p; |p| = 2",
      "pairs p p t t, p, q, t, ; context C, , 0 1 2 3; total;", OPEN}},
};

/* True proofs about empty instances, which need each of their steps. */
static const struct {
    const char *instance, *steps;
} PROOFS[] = {
    {"a -> p r(p,p) -> t where 1 ~ 2, 1 !~ 2", ""},
    {"g(p) -> p r(p) -> t", "productive instance;"},
    {SMALL " b -> q" WITH "|q| = 1", "reachable instance, p t;"},
    {SMALL WITH "|p| = 0", "excluded p; productive instance;"},
    {"g(p) -> p r(p) -> t", "flow instance;"},
    {"a -> t g(q) -> q f(q,t) -> t b -> q" WITH "|q| = 1; |t| = 1",
     "context C, , q t; total; cut C, 0;"},
    {ONE_TERM "r(p,p) -> t" WITH "|u| = 1", CUT_P "rest R, p, u; flow R; total;"},
    {UNLIKE WITH "p ~ q", PARTS TIES "total;"},
    {"a -> p b -> q r(p,q) -> t" WITH "p ~ q",
     CUT_PQ "part P, p; part Q, q; ties; total; product X P Q; flow X;"},
    {"a -> p g(u) -> u g(p) -> u f(u,u) -> u r(p) -> t" WITH "|p| = 2",
     "context C, p, t; part P, p; total;"},
    {"a -> u | v g(u) -> p g(v) -> q r(p,q) -> t" WITH "p ~ q; u !~ v",
     CUT_PQ "part P, p, u; part Q, q, v; ties; total; product X P Q, 0 1, 0 1; apart X;"},
    {"a -> p b -> v g(v) -> u g(u) -> u f(p,u) -> p r(p) -> t" WITH "|u| = 1; |v| = 0",
     CUT_P "part P, p, u, v; within W P, 0 1; productive W, 0; bound W P, u, 0 0 0; total;"},
    {"a -> p r(p,p) -> t" WITH "p !~ p", "types 1; shape 0 a; typed T, p, t, p, 0, 1; classes;"},
    {"a -> p | q | u b -> p | q | u r(p,q,u) -> t" WITH "p !~ q; q !~ u; p !~ u",
     "types 2; shape 0 a; shape 0 b;" TYPED3("p q u") "classes; disjoint p q u;"},
    {"a -> p | q | u b -> p | q r(p,q,u) -> t" WITH "||{p,q}|| = 2; ||{p,q,u}|| = 1",
     "types any; shape 0 a; shape 0 b;" TYPED3("p q u") "classes; nested;"},
    {"a -> u b -> u g(u) -> p r(p,p) -> t" WITH "||u|| = 1; ||p|| = 2",
     "types any; shape 0 a; shape 0 b; shape 0 g, 0;" TYPED("u p") "classes; tuples;"},
    {"a -> u b -> u c -> u f(u,u) -> p r(p,p,p,p,p) -> t" WITH "||u|| = 2; ||p|| = 5",
     "types any; shape 0 a; shape 0 b; shape 0 c; shape 0 f, 0 0;" TYPED(
         "u p") "classes; tuples; sizes 4, 3, 2;"},
    {"a -> p g(p) -> p | q r(q) -> t" WITH "p ~ q",
     "types any; shape 0 a; shape 0 g, 0;" TYPED("p q") "classes; order;"},
    {THREE_NUMBERS "2", NUMBERED "cheapest u p, 1 0, 0 1, 0 1, 1 1;"},
    {TREES "4",
     "types any; shape 0 a; shape 0 f, 0 0;" TYPED_P "classes; tallest p, p, p t, 0 0, 2 2, 4 4;"},
    {COINS " = 9", "sums 9, p q u t;"},
    {"c -> v g(v) -> v f(p,v) -> u " COINS " = 9; |v| = 9", "sums 9, p q u t;"},
};

static Instance *read_body(const char *body) {
    Text text = {0};
    text_format(&text, HEAD "%s", body);
    Instance *instance = must_read(text_string(&text));
    text_free(&text);
    return instance;
}

static bool check_text(const Instance *a, const Instance *b, const char *steps, Scripts *scripts,
                       Budget *budget, Text *why, Error *error) {
    Text text = {0};
    text_add(&text, "tabg-proof 1;");
    for (; *steps; steps++)
        if (*steps != '!')
            text_format(&text, "%c", *steps);
    Source source;
    Proof proof = {0};
    assert_true(source_from_bytes(&source, "proof", text.at, text.len, error));
    if (!read_proof(&source, &proof, error))
        fail_msg("%s: %s", text_string(&text), error->message);
    bool valid = check_proof(a, b, &proof, scripts, budget, why, error);
    proof_free(&proof);
    source_free(&source);
    text_free(&text);
    return valid;
}

/* Checks some steps and a `contradiction`. Fails the test unless that is decided. */
static bool judge(const Instance *a, const Instance *b, const char *steps, Scripts *scripts,
                  Text *why) {
    Text text = {0};
    Error error = {0};
    text_format(&text, "%s contradiction;", steps);
    bool valid =
        check_text(a, b, text_string(&text), scripts, &(Budget){.work = WORK}, why, &error);
    if (error_is_set(&error))
        fail_msg("%s: %s", steps, error.message);
    text_free(&text);
    return valid;
}

static void assert_refused(const Instance *a, const Instance *b, const Forgery *forgery) {
    const char *mark = strchr(forgery->steps, '!'), *rule = mark ? mark + 1 : "contradiction";
    uint32_t number = 1;
    for (const char *at = forgery->steps; *at && at != mark; at++)
        number += *at == ';';
    Text why = {0}, expected = {0};
    text_format(&expected, "step %u, `%.*s`, line 1: %s", number, (int)strcspn(rule, " ,;"), rule,
                forgery->fault);
    if (judge(a, b, forgery->steps, NULL, &why) ||
        strstr(text_string(&why), text_string(&expected)) == NULL)
        fail_msg("%s\n%s\nexpected: %s\nfound: %s", forgery->instance, forgery->steps,
                 text_string(&expected), why.len ? text_string(&why) : "valid");
    text_free(&why);
    text_free(&expected);
}

static void assert_all_refused(const Forgery *forgeries, size_t count) {
    for (size_t i = 0; i < count; i++) {
        Instance *instance = read_body(forgeries[i].instance);
        assert_refused(instance, NULL, &forgeries[i]);
        Answer answer = solve_with(instance, NULL, WORK);
        if (answer.verdict != VERDICT_NONEMPTY)
            fail_msg("no witness of %s", forgeries[i].instance);
        answer_free(&answer);
        instance_free(instance);
    }
}

#define FORGERIES(name, table)                                                                     \
    TEST(name) {                                                                                   \
        assert_all_refused(table, COUNT_OF(table));                                                \
    }

FORGERIES(malformed_steps, OF_STEPS)
FORGERIES(forged_counts, OF_COUNTS)
FORGERIES(forged_grammars, OF_GRAMMARS)
FORGERIES(forged_parts, OF_PARTS)
FORGERIES(forged_products, OF_PRODUCTS)
FORGERIES(forged_types, OF_TYPES)
FORGERIES(forged_classes, OF_CLASSES)
FORGERIES(forged_cheapest, OF_CHEAPEST)
FORGERIES(forged_tallest, OF_TALLEST)
FORGERIES(forged_sums, OF_SUMS)

TEST(forged_inclusions) {
    for (size_t i = 0; i < COUNT_OF(OF_PAIRS); i++) {
        Instance *a = read_body(OF_PAIRS[i].forgery.instance), *b = read_body(OF_PAIRS[i].b);
        assert_refused(a, b, &OF_PAIRS[i].forgery);
        instance_free(a);
        instance_free(b);
    }
}

static void assert_ends(const char *steps, bool inclusion, const char *fault) {
    Instance *instance = read_body(SMALL);
    Text why = {0};
    assert_false(check_text(instance, inclusion ? instance : NULL, steps, NULL,
                            &(Budget){.work = WORK}, &why, &(Error){0}));
    assert_contains(text_string(&why), fault);
    text_free(&why);
    instance_free(instance);
}

TEST(unfinished_proofs) {
    assert_ends("", false, "the proof ends with no `contradiction`");
    assert_ends("flow instance;", false, "the proof ends with no `contradiction`");
    assert_ends("", true, "a proof of inclusion starts with `pairs`");
    assert_ends("pairs p t, p, t;", true, "the proof ends with no `contradiction`");
}

static void assert_each_step_needed(const char *body, const char *other, const char *steps) {
    Instance *a = read_body(body), *b = other ? read_body(other) : NULL;
    Text why = {0}, fewer = {0};
    if (!judge(a, b, steps, NULL, &why))
        fail_msg("%s\n%s", steps, text_string(&why));
    for (const char *at = steps; *at; at = strchr(at, ';') + 1) {
        text_clear(&fewer);
        text_format(&fewer, "%.*s%s", (int)(at - steps), steps, strchr(at, ';') + 1);
        if (judge(a, b, text_string(&fewer), NULL, &why))
            fail_msg("%s\nis valid too as\n%s", steps, text_string(&fewer));
    }
    text_free(&why);
    text_free(&fewer);
    instance_free(a);
    instance_free(b);
}

TEST(true_proofs_need_each_step) {
    for (size_t i = 0; i < COUNT_OF(PROOFS); i++)
        assert_each_step_needed(PROOFS[i].instance, NULL, PROOFS[i].steps);
    assert_each_step_needed(SMALL, "a -> q b -> q r(q) -> t", "pairs p t, q, t;");
    assert_each_step_needed("a -> p b -> p r(p) -> t" WITH "|p| = 2", SMALL,
                            "pairs p p t t, p, , t, ; context C, , 0 1 2 3; total;");
}

/* The assertions in the script of a valid proof. */
static uint32_t assertions(const char *body, const char *steps) {
    Instance *instance = read_body(body);
    Scripts scripts = {0};
    Text why = {0};
    assert_true(judge(instance, NULL, steps, NULL, &why));
    assert_true(judge(instance, NULL, steps, &scripts, &why));
    assert_int_equal(scripts.len, 1);
    uint32_t count = 0;
    for (const char *at = text_string(&scripts.at[0]); (at = strstr(at, "(assert")) != NULL; at++)
        count++;
    text_free(&scripts.at[0]);
    VEC_FREE(scripts);
    instance_free(instance);
    return count;
}

/* These say what follows from the rest, in a form that is easier for a solver. */
TEST(hints_add_assertions) {
    const char *odd = SMALL WITH "2*|p| + 2*|t| = 3", *loop = "g(p) -> p r(p) -> t";
    assert_int_equal(assertions(odd, "basis p, 1 \"-1\", t, 0 1;"), assertions(odd, "") + 3);
    assert_true(assertions(loop, "support instance;") > assertions(loop, "flow instance;"));
}

/* A proof with a number of so many nines for each `#`. The caller frees it. */
static Text with_nines(const char *steps, uint32_t digits) {
    Text text = {0};
    for (; *steps; steps++)
        for (uint32_t i = 0; i < (*steps == '#' ? digits : 1); i++)
            text_format(&text, "%c", *steps == '#' ? '9' : *steps);
    return text;
}

/* Follows the steps, with no solver, and returns the bytes of their script, or 0 if they fail. */
static size_t script_bytes(const char *body, const char *steps, uint32_t digits, Budget *budget) {
    Instance *instance = read_body(body);
    Text text = with_nines(steps, digits), why = {0};
    Scripts scripts = {0};
    Error error = {0};
    bool valid = check_text(instance, NULL, text_string(&text), &scripts, budget, &why, &error);
    size_t bytes = valid ? scripts.at[0].len : 0;
    for (uint32_t i = 0; i < scripts.len; i++)
        text_free(&scripts.at[i]);
    VEC_FREE(scripts);
    error_clear(&error);
    text_free(&why);
    text_free(&text);
    instance_free(instance);
    return bytes;
}

#define CUBE "a -> u h(u,u,u) -> p r(p) -> t"
#define CUBE_STEPS ANY "typed T, u p, t, u p, 0 0, # any; classes; tuples; contradiction;"

TEST(numbers_stay_short) {
    assert_true(script_bytes(SMALL, "types #; contradiction;", MOST_DIGITS, &(Budget){0}) > 0);
    assert_int_equal(script_bytes(SMALL, "types #; contradiction;", MOST_DIGITS + 1, &(Budget){0}),
                     0);
    /* The limit of u is there, and neither its square nor its cube. */
    assert_in_range(script_bytes(CUBE, CUBE_STEPS, MOST_DIGITS, &(Budget){0}), MOST_DIGITS,
                    2 * MOST_DIGITS - 1);
}

TEST(long_numbers_are_charged_to_the_budget) {
    static const char *const CASES[][2] = {
        {CUBE, CUBE_STEPS},
        {SMALL WITH "|p| = 1; |t| = 1", "basis p, 1 #, t, 0 1; contradiction;"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Budget quick = {.work = WORK}, slow = quick, spent = {.stop = STOP_TIME};
        assert_true(script_bytes(CASES[i][0], CASES[i][1], 5, &quick) > 0);
        assert_true(script_bytes(CASES[i][0], CASES[i][1], 5000, &slow) > 0);
        assert_true(slow.work < quick.work);
        assert_int_equal(script_bytes(CASES[i][0], CASES[i][1], 5, &spent), 0);
    }
}

/* The rule has 2^51 choices of pairs for its children. */
TEST(a_step_ends_with_the_budget) {
    Instance *instance = read_body("a -> p w(" SEVENTEEN("p,p,p", ",") ") -> t");
    Text why = {0};
    Error error = {0};
    assert_false(check_text(instance, instance, "pairs p p t, p, p, t; contradiction;", NULL,
                            &(Budget){.work = 10}, &why, &error));
    assert_int_equal(error.kind, ERROR_BUDGET);
    assert_int_equal(why.len, 0);
    error_clear(&error);
    instance_free(instance);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(malformed_steps),
        cmocka_unit_test(forged_counts),
        cmocka_unit_test(forged_grammars),
        cmocka_unit_test(forged_parts),
        cmocka_unit_test(forged_products),
        cmocka_unit_test(forged_types),
        cmocka_unit_test(forged_classes),
        cmocka_unit_test(forged_cheapest),
        cmocka_unit_test(forged_tallest),
        cmocka_unit_test(forged_sums),
        cmocka_unit_test(forged_inclusions),
        cmocka_unit_test(unfinished_proofs),
        cmocka_unit_test(true_proofs_need_each_step),
        cmocka_unit_test(hints_add_assertions),
        cmocka_unit_test(numbers_stay_short),
        cmocka_unit_test(long_numbers_are_charged_to_the_budget),
        cmocka_unit_test(a_step_ends_with_the_budget),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
