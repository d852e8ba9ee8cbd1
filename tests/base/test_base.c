/* The containers, against plain arrays, and the budget. */
#include "base/heap.h"
#include "base/matching.h"
#include "base/rng.h"
#include "tests/support/reading.h"
#include "tests/support/test.h"

TEST(a_table_numbers_keys_in_order_and_never_moves_them) {
    enum { SIDE = 40 };
    Table table = {0};
    uint32_t *number = mem_nones((size_t)SIDE * SIDE);
    assert_int_equal(table_find(&table, KEY(0)), NONE);
    assert_int_equal(table_add(&table, (Span){0}), 0);
    const uint32_t *first = table_key(&table, table_add(&table, KEY(0))).at;
    Rng rng = {1};
    for (int i = 0; i < 5000; i++) {
        uint32_t a = rng_below(&rng, SIDE), b = rng_below(&rng, SIDE),
                 *known = &number[a * SIDE + b];
        assert_int_equal(table_find(&table, KEY(a, b)), *known);
        *known = MIN(*known, table_size(&table));
        assert_int_equal(table_add_joined(&table, KEY(a), KEY(b)), *known);
    }
    assert_ptr_equal(table_key(&table, 1).at, first);
    Table copy = table_copy(&table);
    for (uint32_t id = 0; id < table_size(&table); id++)
        assert_int_equal(table_find(&copy, table_key(&table, id)), id);
    table_free(&copy);
    table_free(&table);
    free(number);
}

TEST(names_of_any_length) {
    Names names = {0};
    Text name = {0};
    for (uint32_t length = 0; length < 300; length++, text_add_char(&name, 'x')) {
        assert_int_equal(names_find(&names, text_string(&name)), NONE);
        assert_int_equal(names_add(&names, text_string(&name)), length);
        assert_string_equal(names_get(&names, length), text_string(&name));
    }
    text_free(&name);
    names_free(&names);
}

TEST(fresh_and_near_names) {
    Names names = {0};
    names_add(&names, "chapter");
    names_add(&names, "chapter_2");
    assert_int_equal(names_add_fresh(&names, "chapter"), 2);
    assert_string_equal(names_get(&names, 2), "chapter_3");
    assert_string_equal(names_nearest(&names, "Chaptre"), "chapter");
    assert_null(names_nearest(&names, "book"));
    names_free(&names);
}

TEST(a_heap_sorts) {
    Heap heap = {0};
    Rng rng = {2};
    for (uint32_t id = 0; id < 1000; id++)
        heap_push(&heap, rng_below(&rng, 50), 1000 - id);
    HeapEntry last = heap_pop(&heap);
    for (int left = 999; left > 0; left--) {
        HeapEntry next = heap_pop(&heap);
        assert_true(last.weight < next.weight || (last.weight == next.weight && last.id < next.id));
        last = next;
    }
    assert_int_equal(heap.len, 0);
    VEC_FREE(heap);
}

TEST(sets_and_groups) {
    Ids ids = {0};
    ids_append(&ids, KEY(NONE, 3, 1, 3, 0));
    ids_make_set(&ids);
    assert_true(span_equal(ids_span(&ids), KEY(0, 1, 3, NONE)));
    assert_true(span_contains(ids_span(&ids), 3) && !span_contains(ids_span(&ids), 2));
    assert_true(span_meets(ids_span(&ids), KEY(2, 3)) && !span_meets(ids_span(&ids), KEY(2, 4)));
    ids.len = 1;
    VEC_RESIZE(ids, 3);
    assert_true(span_equal(ids_span(&ids), KEY(0, 0, 0)));
    VEC_FREE(ids);
    Groups groups = {0};
    groups_add(&groups, 2, 9);
    groups_add(&groups, 0, 8);
    groups_add(&groups, 2, 7);
    groups_close(&groups, 3);
    assert_true(span_equal(groups_get(&groups, 2), KEY(9, 7)));
    assert_int_equal(groups_get(&groups, 1).len, 0);
    groups_free(&groups);
}

TEST(a_text_grows_under_a_format) {
    Text text = {0}, wanted = {0};
    for (int width = 1; width < 200; width++) {
        text_format(&text, "%*d", width, 7);
        text_repeat(&wanted, " ", (size_t)width - 1);
        text_add_char(&wanted, '7');
    }
    assert_string_equal(text.at, wanted.at);
    assert_int_equal(text.len, wanted.len);
    text_free(&text);
    text_free(&wanted);
}

TEST(the_first_error_is_kept) {
    Error error = {0};
    error_in_file(&error, "file", "first %d", 1);
    error_set(&error, ERROR_INTERNAL, "second");
    assert_input_error(&error, "first 1");
    assert_false(error_is_set(&error));
}

TEST(a_slice_ends_alone_and_with_its_whole) {
    atomic_bool cancelled = false;
    Budget whole = budget_start(0, 0, &cancelled);
    Budget brief = budget_slice(&whole, 0.001), lasting = budget_slice(&whole, 1e6);
    while (!budget_spent(&brief))
        assert_false(budget_check(&lasting));
    assert_int_equal(brief.stop, STOP_TIME);
    assert_false(budget_check(&whole));
    atomic_store(&cancelled, true);
    assert_true(budget_check(&lasting));
    atomic_store(&cancelled, false);
    assert_true(budget_check(&whole));
    assert_int_equal(lasting.stop, STOP_CANCELLED);
}

TEST(a_budget_watches_memory) {
    Budget small = budget_start(0, 1, NULL), large = budget_start(0, SIZE_MAX, NULL);
    assert_true(budget_check(&small));
    assert_int_equal(small.stop, STOP_MEMORY);
    assert_false(budget_check(&large));
}

enum { HOLDERS = 4, PLACES = 6 };

static bool likes(void *context, uint32_t holder, uint32_t place) {
    return ((const uint32_t *)context)[holder] >> place & 1;
}

/* Hall's condition: each set of holders likes as many places as it is to hold. */
static bool can_hold(const uint32_t *liked, const uint32_t *held) {
    for (uint32_t set = 0; set < 1 << HOLDERS; set++) {
        uint32_t places = 0, needed = 0;
        for (uint32_t holder = 0; holder < HOLDERS; holder++) {
            places |= set >> holder & 1 ? liked[holder] : 0;
            needed += set >> holder & 1 ? held[holder] : 0;
        }
        if (needed > (uint32_t)__builtin_popcount(places))
            return false;
    }
    return true;
}

TEST(a_matching_grows_just_when_it_can) {
    Matching matching = {0};
    Rng rng = {1};
    for (int round = 0; round < 2000; round++) {
        uint32_t liked[HOLDERS], held[HOLDERS] = {0};
        for (uint32_t holder = 0; holder < HOLDERS; holder++)
            liked[holder] = rng_below(&rng, 1 << PLACES);
        matching_reset(&matching, PLACES);
        for (int step = 0; step < 2 * PLACES; step++) {
            uint32_t holder = rng_below(&rng, HOLDERS);
            held[holder]++;
            bool added =
                matching_add(&matching, (Fitting){.fits = likes, .context = liked}, holder);
            assert_int_equal(added, can_hold(liked, held));
            held[holder] -= !added;
        }
        for (uint32_t place = 0; place < PLACES; place++) {
            uint32_t holder = matching.holder.at[place];
            assert_true(holder == NONE || (likes(liked, holder, place) && held[holder]-- > 0));
        }
        for (uint32_t holder = 0; holder < HOLDERS; holder++)
            assert_int_equal(held[holder], 0);
    }
    matching_free(&matching);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_table_numbers_keys_in_order_and_never_moves_them),
        cmocka_unit_test(names_of_any_length),
        cmocka_unit_test(fresh_and_near_names),
        cmocka_unit_test(a_heap_sorts),
        cmocka_unit_test(sets_and_groups),
        cmocka_unit_test(a_matching_grows_just_when_it_can),
        cmocka_unit_test(a_text_grows_under_a_format),
        cmocka_unit_test(the_first_error_is_kept),
        cmocka_unit_test(a_slice_ends_alone_and_with_its_whole),
        cmocka_unit_test(a_budget_watches_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
