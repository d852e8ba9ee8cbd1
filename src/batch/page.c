/* The report as a web page. Users' text occurs only as escaped content of elements: the script
 * draws the plots from the table of instances, and is given nothing else. */
#include "batch/comparison.h"
#include "batch/tables.h"

/* Defines a string with the content of a file, named from the root of the repository. */
#define EMBED(name, path)                                                                          \
    __asm__(".pushsection .rodata\n.globl " #name "\n.hidden " #name "\n" #name                    \
            ":\n.incbin \"" path "\"\n.byte 0\n.popsection")

EMBED(REPORT_PAGE_STYLE, "src/batch/page.css");
EMBED(REPORT_PAGE_SCRIPT, "src/batch/page.js");
extern const char REPORT_PAGE_STYLE[] __attribute__((visibility("hidden")));
extern const char REPORT_PAGE_SCRIPT[] __attribute__((visibility("hidden")));

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>tabg results</title>\n";

static const char CACTUS[] =
    "<noscript><p>The plots and the sorting need JavaScript.</p></noscript>\n"
    "<div class=\"plots\">\n"
    "<figure><h2>Cactus plot</h2><div id=\"legend\" class=\"controls\"></div>\n"
    "<svg id=\"cactus\" viewBox=\"0 0 520 420\" role=\"img\" aria-label=\"Cactus plot\"></svg>\n"
    "<figcaption>How many instances are solved within a time each. Lower and further right is "
    "better.</figcaption></figure>\n";

static const char SCATTER[] =
    "<figure><h2>Scatter plot</h2><div class=\"controls\">"
    "<label>across <select id=\"across\"></select></label> "
    "<label>up <select id=\"up\"></select></label></div>\n"
    "<svg id=\"scatter\" viewBox=\"0 0 520 420\" role=\"img\" aria-label=\"Scatter plot\"></svg>\n"
    "<figcaption id=\"scatter-caption\"></figcaption></figure>\n";

/* Frees the text. */
static void write_element(Text *out, const char *open, Text *content, const char *close) {
    text_add(out, open);
    write_html_text(out, text_string(content));
    text_add(out, close);
    text_free(content);
}

static void write_section(Text *out, const char *heading, Grid grid) {
    text_format(out, "<h2>%s</h2>\n", heading);
    grid_write_html(out, &grid);
    grid_free(&grid);
}

static void write_alarms(Text *out, const Text *alarms) {
    for (const char *at = text_string(alarms); *at; at += strcspn(at, "\n") + 1) {
        Text line = {0};
        text_add_bytes(&line, at, strcspn(at, "\n"));
        write_element(out, "<p class=\"alarm\" role=\"alert\">", &line, "</p>\n");
    }
}

static void write_totals(Text *out, const Scores *scores) {
    if (scores->configurations.len == 1) {
        write_section(out, "Folders", summary_grid(&scores->configurations.at[0].summary));
        return;
    }
    write_section(out, "Configurations", comparison_grid(scores));
    text_format(out,
                "<p class=\"note\">On the %u of %u instances that have a row from every "
                "configuration. %s</p>\n",
                comparison_size(scores), names_size(&scores->instances), COMPARISON_LEGEND);
    write_section(out, "Folders", comparison_folder_grid(scores));
}

static void write_measure(Text *out, const Measure *measure) {
    if (measure == NULL)
        text_add(out, "<td class=\"absent\">-</td>");
    else if (measure_solved(measure))
        text_format(out, "<td data-seconds=\"%.6f\">%.3f%s</td>", measure->seconds,
                    measure->seconds,
                    measure->proof == PROOF_CHECKED ? ", proved"
                    : measure_unproved(measure)     ? ", not proved"
                                                    : "");
    else if (measure_wrong(measure))
        text_format(out, "<td class=\"alarm\">WRONG: %s</td>", ending_label(measure->ending));
    else
        text_format(out, "<td class=\"unsolved\">%s</td>", ending_label(measure->ending));
}

static void write_instance_row(Text *out, const Scores *scores, uint32_t instance) {
    bool said[ENDING_KINDS] = {false};
    Verdict expected = VERDICT_UNKNOWN;
    for (uint32_t c = 0; c < scores->configurations.len; c++) {
        const Measure *measure = scores_get(scores, c, instance);
        if (measure == NULL)
            continue;
        said[measure->ending] = true;
        expected = measure->expected == VERDICT_UNKNOWN ? expected : measure->expected;
    }
    text_add(out, "<tr><td>");
    write_html_text(out, names_get(&scores->instances, instance));
    text_format(out, "</td><td>%s</td>%s</td>", verdict_name(expected),
                said[ENDING_EMPTY] && said[ENDING_NONEMPTY] ? "<td class=\"alarm\">DISAGREEMENT"
                : said[ENDING_EMPTY]                        ? "<td>empty"
                : said[ENDING_NONEMPTY]                     ? "<td>nonempty"
                                                            : "<td class=\"unsolved\">unknown");
    for (uint32_t c = 0; c < scores->configurations.len; c++)
        write_measure(out, scores_get(scores, c, instance));
    text_add(out, "</tr>\n");
}

static void write_instances(Text *out, const Scores *scores) {
    text_add(out,
             "<h2>Instances</h2>\n<p class=\"note\">Seconds to solve. Click a heading to sort. "
             "<label>Show names with <input id=\"filter\" type=\"search\"></label></p>\n"
             "<div class=\"scroll\"><table id=\"instances\">\n<thead><tr>"
             "<th scope=\"col\">instance</th><th scope=\"col\">status</th>"
             "<th scope=\"col\">verdict</th>");
    for (uint32_t c = 0; c < scores->configurations.len; c++) {
        Text label = {0};
        scores_label(scores, c, &label);
        write_element(out, "<th scope=\"col\">", &label, "</th>");
    }
    text_add(out, "</tr></thead>\n<tbody>\n");
    for (uint32_t i = 0; i < names_size(&scores->instances); i++)
        write_instance_row(out, scores, i);
    text_add(out, "</tbody>\n</table></div>\n");
}

void tables_write_page(Text *out, const Scores *scores) {
    text_format(out, "%s<style>\n%s</style>\n</head>\n<body>\n<h1>tabg results</h1>\n", HEAD,
                REPORT_PAGE_STYLE);
    Text common = {0};
    scores_describe_common(scores, &common);
    write_element(out, "<p class=\"note\"><code>", &common, "</code></p>\n");
    write_alarms(out, &scores->alarms);
    write_totals(out, scores);
    text_format(out, "%s%s</div>\n", CACTUS, scores->configurations.len > 1 ? SCATTER : "");
    write_instances(out, scores);
    text_format(out, "<script>\n%s</script>\n</body>\n</html>\n", REPORT_PAGE_SCRIPT);
}
