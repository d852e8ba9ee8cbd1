/* In a list of names, `states` or `ops` may be a name or a keyword, and the grammar alone does not
 * always tell which. So each way to read the candidates gets a score, from how they look and from
 * the order of the sections that they would open. The best is taken, and a tie is an error. */
#include "syntax/sections.h"

enum {
    /* How a candidate looks, when it is read as a keyword. */
    IN_STYLE = 4,
    OUT_OF_STYLE = -2,
    USUAL = 1,
    STARTS_LINE = 3,
    INSIDE_LINE = -6, /* in a file whose other keywords start lines */
    ALSO_A_NAME = -5,
    TWO_WORDS = 3,   /* Final States */
    AFTER_ARITY = 5, /* in Ops, where a symbol would have an arity too */
    /* What a reading makes of the file. */
    OUT_OF_ORDER = -7,
    PART_MISSING = -10,
    NAME_MISSING = -12,
    KEYWORD_SKIPPED = -10,
    BROKEN = -1000, /* the reader will refuse it, so it is taken only to word the error */
};

/* How far a reading has come: the section it is in, and what the current automaton has so far. */
typedef struct {
    unsigned place, seen;
} Progress;

enum { AFTER_NAME = SECTION_KINDS, PLACES }; /* the place behind an automaton's name */
enum { SEEN_HEADER = 1, SEEN_STATES = 2, SEEN_FINAL = 4, SEEN_RULES = 8, SEEN_SETS = 16 };
enum { PROGRESSES = PLACES * SEEN_SETS };

static unsigned number_of(Progress progress) {
    return progress.place * SEEN_SETS + progress.seen;
}

static unsigned part_of_automaton(unsigned place) {
    return place == SECTION_AUTOMATON || place == SECTION_HEDGE ? SEEN_HEADER
           : place == SECTION_STATES                            ? SEEN_STATES
           : place == SECTION_FINAL                             ? SEEN_FINAL
           : place == SECTION_TRANSITIONS                       ? SEEN_RULES
                                                                : 0;
}

static bool lacks_rules(Progress at) {
    return at.seen != 0 && !(at.seen & SEEN_RULES);
}

/* The score of ending the current automaton. States need not be declared. */
static int closing_score(Progress at) {
    if (at.place == SECTION_FORMULA && at.seen == 0)
        return 0;
    return PART_MISSING *
           (!(at.seen & SEEN_HEADER) + !(at.seen & SEEN_FINAL) + !(at.seen & SEEN_RULES));
}

static int looks_score(const Candidate *word) {
    return (word->in_style ? IN_STYLE : OUT_OF_STYLE) + (word->usual ? USUAL : 0) +
           (word->starts_line   ? STARTS_LINE
            : word->out_of_line ? INSIDE_LINE
                                : 0) +
           (word->also_a_name ? ALSO_A_NAME : 0) + (word->kind == SECTION_FINAL ? TWO_WORDS : 0);
}

static int order_score(Progress at, const Candidate *word) {
    SectionKind kind = word->kind;
    unsigned part = part_of_automaton(kind);
    if (part == SEEN_HEADER)
        return at.seen == 0 ? 0 : at.seen & SEEN_HEADER ? closing_score(at) : BROKEN / 2;
    if (at.seen & part)
        return part == SEEN_RULES ? BROKEN / 2 : OUT_OF_ORDER;
    if (part != 0)
        return kind == SECTION_STATES && at.place == SECTION_FINAL && word->also_a_name
                   ? OUT_OF_ORDER
                   : 0;
    if (lacks_rules(at) || at.place == SECTION_STATES || at.place == SECTION_FINAL ||
        at.place == kind || (at.place == SECTION_VARS && kind == SECTION_OPS))
        return OUT_OF_ORDER;
    bool comes_first = kind <= SECTION_VARS || kind == SECTION_TRS || kind == SECTION_FORMULA;
    return (at.seen ? kind != SECTION_FORMULA : comes_first) ? 0 : OUT_OF_ORDER;
}

/* Moves over `words` names and the signs that follow a candidate. */
static int cross(Progress *at, const Candidate *last, uint32_t words) {
    bool fits = true;
    if (part_of_automaton(at->place) == SEEN_HEADER || at->place == AFTER_NAME) {
        fits = !last->signs_after && !last->colons_after && words <= (at->place != AFTER_NAME);
        at->place = words ? AFTER_NAME : at->place;
    } else if (at->place <= SECTION_FINAL) {
        fits = !last->signs_after && !(at->place == SECTION_VARS && last->colons_after);
    }
    return fits ? 0 : BROKEN;
}

static uint32_t width_of(const Candidate *word) {
    return word->kind == SECTION_FINAL ? 2 : 1;
}

static int read_as_keyword(Progress *at, const Candidate *word) {
    int score = looks_score(word) + order_score(*at, word) +
                (part_of_automaton(at->place) == SEEN_HEADER ? NAME_MISSING : 0) +
                (at->place == SECTION_OPS && word->after_arity ? AFTER_ARITY : 0);
    unsigned part = part_of_automaton(word->kind);
    *at = (Progress){word->kind, part == SEEN_HEADER ? part : at->seen | part};
    const Candidate *last = word + width_of(word) - 1;
    return score + cross(at, last, last->words_after);
}

static int read_as_name(Progress *at, const Candidate *word) {
    /* Rules, equations and constraints have no name without a sign beside it. */
    bool needs_sign = at->place >= SECTION_TRANSITIONS && at->place <= SECTION_CONSTRAINTS;
    if (at->place == SECTION_TRS || at->place == SECTION_PATTERNS)
        return KEYWORD_SKIPPED;
    return needs_sign ? 2 * BROKEN : cross(at, word, word->words_after + 1);
}

typedef enum { AS_NAME, AS_KEYWORD, AS_EITHER } Choice;

/* The best choice for each candidate at each progress, found from the last candidate backwards. */
static uint8_t *best_choices(const Candidates *candidates) {
    uint8_t *choices = NEW(uint8_t, (size_t)candidates->len * PROGRESSES);
    int64_t rest[3][PROGRESSES] = {{0}}; /* the best score from candidate i on, in row i % 3 */
    for (unsigned p = 0; p < PROGRESSES; p++)
        rest[candidates->len % 3][p] = closing_score((Progress){p / SEEN_SETS, p % SEEN_SETS});
    for (uint32_t i = candidates->len; i-- > 0;) {
        const Candidate *word = &candidates->at[i];
        for (unsigned p = 0; p < PROGRESSES; p++) {
            Progress named = {p / SEEN_SETS, p % SEEN_SETS}, opened = named;
            bool in_formula = named.place == SECTION_FORMULA; /* which reaches to the end */
            int64_t name = read_as_name(&named, word), keyword = read_as_keyword(&opened, word);
            name += rest[(i + 1) % 3][number_of(named)];
            keyword += rest[(i + width_of(word)) % 3][number_of(opened)];
            Choice choice = in_formula || name > keyword ? AS_NAME
                            : keyword > name             ? AS_KEYWORD
                                                         : AS_EITHER;
            choices[(size_t)i * PROGRESSES + p] = (uint8_t)choice;
            rest[i % 3][p] = choice == AS_NAME ? name : keyword;
        }
    }
    return choices;
}

/* A state that looks just like a keyword and that no rule uses may be a keyword out of its place.
 * To take it for a name would make final states of what follows, or lose a section. */
static bool doubtful_as_name(Progress at, const Candidate *word) {
    return word->in_style && !word->also_a_name &&
           (at.place == SECTION_FINAL || (at.place == SECTION_STATES && word->usual));
}

static bool cut(Parser *parser, const Candidates *candidates, Sections *sections) {
    uint8_t *choices = best_choices(candidates);
    Progress at = {SECTION_OPS, 0};
    for (uint32_t i = 0; i < candidates->len; i++) {
        const Candidate *word = &candidates->at[i];
        Choice choice = i ? (Choice)choices[(size_t)i * PROGRESSES + number_of(at)] : AS_KEYWORD;
        if (choice == AS_EITHER || (choice == AS_NAME && doubtful_as_name(at, word))) {
            parser_fail(
                parser, word->token,
                "`%s` could be a name here, or open the section `%s`; put a name in quotes, "
                "and start a line with a keyword",
                parser_word(parser, word->token), section_name(word->kind));
            break;
        }
        if (choice == AS_NAME) {
            read_as_name(&at, word);
            continue;
        }
        read_as_keyword(&at, word);
        if (sections->len)
            VEC_LAST(*sections).end = word->token;
        VEC_PUSH(*sections,
                 (Section){word->kind, word->token, word->token + width_of(word), parser->end});
        i += width_of(word) - 1;
    }
    free(choices);
    return !error_is_set(parser->error);
}

bool sections_find(Parser *parser, Sections *sections) {
    parser->at = 0;
    if (parser->end == 0)
        return parser_fail(parser, 0, "the file is empty: it holds no automaton or formula");
    Candidates candidates = {0};
    bool fine = keyword_candidates(parser, &candidates) &&
                (candidates.len && candidates.at[0].token == 0
                     ? cut(parser, &candidates, sections)
                     : parser_expected(parser, "a section such as `Ops` or `Automaton`"));
    VEC_FREE(candidates);
    return fine;
}

const Section *sections_first(const Sections *sections, SectionKind kind) {
    for (uint32_t i = 0; i < sections->len; i++)
        if (sections->at[i].kind == kind)
            return &sections->at[i];
    return NULL;
}
