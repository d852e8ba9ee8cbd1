#include "front/xml/values/words.h"

#include "base/bounds.h"
#include "base/rng.h"

enum {
    COUNT_WORK = 1000000,
    PATH_WORK = 3000000,     /* to find one path */
    STORED_STEPS = 20000000, /* of all the paths */
    RANDOM_PATHS = 64,
    SURVEYED_PATHS = 256,
    SURVEY_WORK = 100000,
    FIRST_BARREN = 4,
};

static bool may_have_length(const Regexes *rx, uint32_t term, uint32_t least, uint32_t most) {
    return rx->facts.at[term].shortest <= most && rx->facts.at[term].longest >= least;
}

/* The states after some number of characters, and how many words lead to each. */
typedef struct {
    Table states;
    VEC(uint64_t) words;
} Layer;

static void layer_add(Layer *layer, uint32_t state, uint64_t words) {
    uint32_t id = table_add(&layer->states, KEY(state));
    VEC_RESIZE(layer->words, table_size(&layer->states));
    layer->words.at[id] = saturated_sum(layer->words.at[id], words);
}

static void layer_free(Layer *layer) {
    table_free(&layer->states);
    VEC_FREE(layer->words);
}

uint64_t words_count(Regexes *rx, uint32_t term, uint32_t least, uint32_t most) {
    uint64_t total = 0, limit = rx->work + COUNT_WORK;
    Layer layer = {0};
    Table seen = {0};
    if (least <= most)
        layer_add(&layer, term, 1);
    for (uint32_t length = 0; layer.words.len > 0 && total < UINT64_MAX; length++) {
        Layer next = {0};
        for (uint32_t s = 0; s < layer.words.len && total < UINT64_MAX; s++) {
            uint32_t state = table_key(&layer.states, s).at[0];
            table_add(&seen, KEY(state));
            if (rx->facts.at[state].nullable && length >= least) {
                /* A word that is longer than the states are many passes one twice. */
                bool loops = most == NONE && length >= table_size(&seen);
                total = saturated_sum(total, loops ? UINT64_MAX : layer.words.at[s]);
            }
            uint32_t count = length < most ? rx_move_count(rx, state) : 0;
            for (uint32_t i = 0; i < count; i++) {
                RxMove move = rx_move(rx, state, i);
                if (may_have_length(rx, move.to, MAX(least, length + 1) - length - 1,
                                    most == NONE ? NONE : most - length - 1))
                    layer_add(
                        &next, move.to,
                        saturated_product(layer.words.at[s], chars_size(&rx->chars, move.set)));
            }
            if ((rx->work += 8 + count) > limit)
                total = UINT64_MAX;
        }
        layer_free(&layer);
        layer = next;
    }
    layer_free(&layer);
    table_free(&seen);
    return MIN(total, rx->facts.at[term].words);
}

typedef struct {
    uint32_t state, next_move;
    bool fruitful;
} Step;

/* The characters of a set in each palette, as chars_in_order gives them. */
typedef struct {
    Ids ranges[PALETTE_COUNT];
    uint32_t size[PALETTE_COUNT];
} Choices;

typedef struct {
    uint32_t first, length;          /* in `sets` */
    uint64_t through[PALETTE_COUNT]; /* the words on this path and on those before */
} Path;

struct Words {
    Regexes *rx;
    uint32_t term, length, most; /* `length` is that of the paths being sought */
    uint32_t barren;             /* lengths in a row that had no path */
    uint32_t states; /* of the automaton; 0 until they are counted, and NONE for too many */
    bool owes_empty, finished, gave_up;
    VEC(Step) stack;
    Table dead; /* a state, and a length that none of its words has */
    VEC(Path) paths;
    Ids sets; /* numbers in `used` */
    Table used;
    VEC(Choices) choices;
    Ids codes;
};

Words *words_new(Regexes *rx, uint32_t term, uint32_t least, uint32_t most) {
    Words *words = NEW(Words, 1);
    RxFacts facts = rx->facts.at[term];
    *words = (Words){.rx = rx,
                     .term = term,
                     .length = MAX(MAX(least, facts.shortest), 1) - 1,
                     .most = MIN(most, facts.longest),
                     .owes_empty = facts.nullable && least == 0};
    return words;
}

void words_free(Words *words) {
    for (uint32_t c = 0; c < words->choices.len; c++)
        for (Palette p = 0; p < PALETTE_COUNT; p++)
            VEC_FREE(words->choices.at[c].ranges[p]);
    VEC_FREE(words->choices);
    VEC_FREE(words->stack);
    VEC_FREE(words->paths);
    VEC_FREE(words->sets);
    VEC_FREE(words->codes);
    table_free(&words->dead);
    table_free(&words->used);
    free(words);
}

static uint32_t choices_of(Words *words, uint32_t set) {
    uint32_t id = table_add(&words->used, KEY(set));
    if (id == words->choices.len) {
        Choices choices = {0};
        for (Palette p = 0; p < PALETTE_COUNT; p++) {
            chars_in_order(&words->rx->chars, set, p, &choices.ranges[p]);
            for (uint32_t i = 1; i < choices.ranges[p].len; i += 2)
                choices.size[p] += choices.ranges[p].at[i];
        }
        VEC_PUSH(words->choices, choices);
    }
    return id;
}

static uint64_t words_found(const Words *words, Palette palette) {
    return words->paths.len > 0 ? VEC_LAST(words->paths).through[palette] : 0;
}

/* Keeps the path that the stack has taken. */
static void keep_path(Words *words) {
    Path path = {words->sets.len, words->stack.len, {1, 1, 1}};
    for (uint32_t s = 0; s < words->stack.len; s++) {
        Step *step = &words->stack.at[s];
        step->fruitful = true;
        uint32_t id = choices_of(words, rx_move(words->rx, step->state, step->next_move - 1).set);
        VEC_PUSH(words->sets, id);
        for (Palette p = 0; p < PALETTE_COUNT; p++)
            path.through[p] = saturated_product(path.through[p], words->choices.at[id].size[p]);
    }
    for (Palette p = 0; p < PALETTE_COUNT; p++)
        path.through[p] = saturated_sum(path.through[p], words_found(words, p));
    VEC_PUSH(words->paths, path);
}

/* One step of a search in depth. Returns whether the stack is now a whole path. */
static bool advance(Words *words) {
    Regexes *rx = words->rx;
    Step *top = &VEC_LAST(words->stack);
    uint32_t left = words->length - words->stack.len;
    if (top->next_move == rx_move_count(rx, top->state)) {
        if (!top->fruitful)
            table_add(&words->dead, KEY(top->state, left + 1));
        words->stack.len--;
        return false;
    }
    uint32_t to = rx_move(rx, top->state, top->next_move++).to;
    if (left == 0)
        return rx->facts.at[to].nullable;
    if (may_have_length(rx, to, left, left) && table_find(&words->dead, KEY(to, left)) == NONE)
        VEC_PUSH(words->stack, (Step){to, 0, false});
    return false;
}

static uint32_t count_states(Regexes *rx, uint32_t term) {
    uint64_t limit = rx->work + SURVEY_WORK;
    Table seen = {0};
    table_add(&seen, KEY(term));
    uint32_t done = 0;
    for (; done < table_size(&seen) && ++rx->work < limit; done++) {
        uint32_t state = table_key(&seen, done).at[0], count = rx_move_count(rx, state);
        for (uint32_t i = 0; i < count; i++)
            table_add(&seen, KEY(rx_move(rx, state, i).to));
    }
    bool all = done == table_size(&seen);
    table_free(&seen);
    return all ? done : NONE;
}

/* A long word can be shortened by no more than the number of states, so lengths have no wider gap.
 */
static bool lengths_are_over(Words *words) {
    if (words->barren >= FIRST_BARREN && words->states == 0)
        words->states = count_states(words->rx, words->term);
    return words->length >= words->most || (words->states > 0 && words->barren > words->states);
}

static bool find_path(Words *words) {
    uint64_t limit = words->rx->work + PATH_WORK;
    while (!words->finished) {
        if (words->stack.len == 0 && lengths_are_over(words)) {
            words->finished = true;
        } else if (++words->rx->work > limit || words->sets.len > STORED_STEPS ||
                   (words->stack.len == 0 && words->length >= VALUE_LENGTH_LIMIT)) {
            words->finished = words->gave_up = true;
        } else if (words->stack.len == 0) {
            words->length++;
            words->barren++;
            VEC_PUSH(words->stack, (Step){words->term, 0, false});
        } else if (advance(words)) {
            words->barren = 0;
            keep_path(words);
            return true;
        }
    }
    if (!words->owes_empty)
        return false;
    words->owes_empty = false;
    words->stack.len = 0;
    keep_path(words);
    return true;
}

/* The word of that rank on a path; or, with `rng`, any. */
static void write_word(Words *words, Path path, Palette palette, uint64_t rank, Rng *rng,
                       Text *text) {
    VEC_RESIZE(words->codes, path.length);
    for (uint32_t i = path.length; i-- > 0;) {
        const Choices *choices = &words->choices.at[words->sets.at[path.first + i]];
        uint32_t size = choices->size[palette];
        uint32_t digit = rng ? rng_below(rng, size) : (uint32_t)(rank % size);
        rank /= size;
        const uint32_t *range = choices->ranges[palette].at;
        for (; digit >= range[1]; range += 2)
            digit -= range[1];
        words->codes.at[i] = range[0] + digit;
    }
    text_clear(text);
    for (uint32_t i = 0; i < path.length; i++)
        text_add_character(text, words->codes.at[i]);
}

bool words_at(Words *words, Palette palette, uint64_t rank, Text *text) {
    while (words_found(words, palette) <= rank)
        if (!find_path(words))
            return false;
    uint32_t low = 0, high = words->paths.len - 1;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (words->paths.at[middle].through[palette] <= rank)
            low = middle + 1;
        else
            high = middle;
    }
    rank -= low > 0 ? words->paths.at[low - 1].through[palette] : 0;
    write_word(words, words->paths.at[low], palette, rank, NULL, text);
    return true;
}

bool words_random(Words *words, uint64_t seed, Text *text) {
    uint64_t wanted = MIN(RANDOM_PATHS + seed / RANDOM_PATHS, SURVEYED_PATHS);
    while (words->paths.len < wanted)
        if (!find_path(words))
            break;
    if (words->paths.len == 0)
        return false;
    Rng rng = {seed};
    Path path = words->paths.at[rng_below(&rng, (uint32_t)MIN(words->paths.len, wanted))];
    write_word(words, path, PALETTE_PLAIN, 0, &rng, text);
    return true;
}

bool words_complete(const Words *words) {
    return words->finished && !words->gave_up;
}
