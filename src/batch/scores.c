#include "batch/scores.h"

uint32_t scores_configuration(Scores *scores, const Setup *setup) {
    for (uint32_t c = 0; c < scores->configurations.len; c++)
        if ((setup_differences(&scores->configurations.at[c].setup, setup) | SETUP_SHARD) ==
            SETUP_SHARD)
            return c;
    VEC_PUSH(scores->configurations, (Configuration){.setup = *setup});
    return scores->configurations.len - 1;
}

const Measure *scores_get(const Scores *scores, uint32_t configuration, uint32_t instance) {
    const Configuration *of = &scores->configurations.at[configuration];
    return instance < of->scores.len && of->scores.at[instance].present
               ? &of->scores.at[instance].measure
               : NULL;
}

static unsigned varying_parts(const Scores *scores) {
    unsigned parts = 0;
    for (uint32_t c = 1; c < scores->configurations.len; c++)
        parts |= setup_differences(&scores->configurations.at[0].setup,
                                   &scores->configurations.at[c].setup);
    return parts & ~(unsigned)SETUP_SHARD;
}

void scores_label(const Scores *scores, uint32_t configuration, Text *out) {
    const Setup *setup = &scores->configurations.at[configuration].setup;
    unsigned parts = varying_parts(scores), names = SETUP_ENGINE | SETUP_ENCODING;
    parts = parts ? parts : names;
    if ((parts & names) == names && strcmp(setup->encoding, "auto") == 0)
        parts &= ~(unsigned)SETUP_ENCODING;
    else if ((parts & names) == names && strcmp(setup->engine, "auto") == 0)
        parts &= ~(unsigned)SETUP_ENGINE;
    setup_label(setup, parts, out);
}

void scores_describe_common(const Scores *scores, Text *out) {
    const Setup *setup = &scores->configurations.at[0].setup;
    unsigned varying = varying_parts(scores);
    text_format(out, "tabg%s%s", varying & SETUP_VERSION ? "" : " ",
                varying & SETUP_VERSION ? "" : setup->version);
    unsigned parts = (SETUP_ENGINE | SETUP_ENCODING | SETUP_TIMEOUT |
                      (setup->megabytes ? SETUP_MEMORY : 0U) | (setup->seed ? SETUP_SEED : 0U)) &
                     ~varying;
    text_add(out, parts ? " " : "");
    setup_describe(setup, parts, out);
}

static void raise_alarm(Scores *scores, Text *line) {
    write_terminal_text(&scores->alarms, text_string(line));
    text_add_char(&scores->alarms, '\n');
    text_free(line);
}

static void check_status(Scores *scores, uint32_t configuration, const Row *row) {
    Text line = {0};
    if (row->measure.proof == PROOF_REFUSED) {
        text_format(&line, "INVALID PROOF: %s: %s", row->file, row->unproved);
        raise_alarm(scores, &line);
    }
    if (!measure_wrong(&row->measure))
        return;
    text_format(&line, "WRONG: %s: ", row->file);
    scores_label(scores, configuration, &line);
    text_format(&line, " says %s, which contradicts the status %s",
                ending_label(row->measure.ending), verdict_name(row->measure.expected));
    raise_alarm(scores, &line);
}

static void check_agreement(Scores *scores, uint32_t configuration, uint32_t instance,
                            const Row *row) {
    for (uint32_t c = 0; measure_answered(&row->measure) && c < scores->configurations.len; c++) {
        const Measure *other = scores_get(scores, c, instance);
        if (other == NULL || !measure_answered(other) || other->ending == row->measure.ending)
            continue;
        Text line = {0};
        text_format(&line, "DISAGREEMENT: %s: ", row->file);
        scores_label(scores, c, &line);
        text_format(&line, " says %s and ", ending_label(other->ending));
        scores_label(scores, configuration, &line);
        text_format(&line, " says %s", ending_label(row->measure.ending));
        raise_alarm(scores, &line);
        return;
    }
}

/* Returns whether the row is the first of its configuration for its instance. */
static bool keep_score(Scores *scores, uint32_t configuration, const Row *row) {
    const char *name = row->file;
    while (strncmp(name, "./", 2) == 0)
        name += 2;
    uint32_t instance = names_add(&scores->instances, name);
    check_agreement(scores, configuration, instance, row);
    if (scores_get(scores, configuration, instance))
        return false;
    Configuration *of = &scores->configurations.at[configuration];
    VEC_RESIZE(of->scores, MAX(of->scores.len, instance + 1));
    of->scores.at[instance] = (Score){true, row->measure};
    return true;
}

void scores_add(Scores *scores, const Row *row) {
    uint32_t configuration = scores_configuration(scores, &row->setup);
    check_status(scores, configuration, row);
    if (!scores->by_instance || keep_score(scores, configuration, row))
        summary_add(&scores->configurations.at[configuration].summary, row);
    else
        scores->repeats++;
}

void scores_free(Scores *scores) {
    for (uint32_t c = 0; c < scores->configurations.len; c++) {
        summary_free(&scores->configurations.at[c].summary);
        VEC_FREE(scores->configurations.at[c].scores);
    }
    VEC_FREE(scores->configurations);
    names_free(&scores->instances);
    text_free(&scores->alarms);
}
